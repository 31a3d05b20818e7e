"""Awkward surveys give a sound answer or a clear message."""

import pandas as pd
import pytest

from tests.support.studies import POPULATION, counts

SELECT = [
    "positivity",
    "growth",
    "fit_diagnostics",
    "observed_weekly",
    "representativeness",
    "incidence",
]
NATIONAL = "from results.positivity where region = 'all' and age_group = 'all'"
MAIN = {"swabs": {"analyses": ["main"]}}


def fitted(build, table, settings=None, population=POPULATION):
    study = build(settings, SELECT, swab_counts=table, population=population)
    assert study.value("select bool_and(converged) from results.fit_diagnostics")
    return study


def holds(estimates, share):
    return (estimates.lower < share).mean() > 0.8 and (share < estimates.upper).mean() > 0.8


def test_no_positives_gives_small_estimates_above_zero(build):
    study = fitted(build, counts(0), MAIN)
    national = study.frame(NATIONAL)
    assert (national.lower > 0).all()
    # The rule of three puts the upper limit for 33,600 negatives near 0.0001.
    assert national.upper.between(0.00003, 0.001).all()
    assert "None of the 33,600 swabs" in study.findings("warning")["few_positives"]


@pytest.mark.parametrize("days", [1, 2, 4])
def test_a_few_days(build, days):
    study = fitted(build, counts(0.05, days).assign(n_positive=20))
    assert len(study.frame(NATIONAL)) == 2 * days
    assert holds(study.frame(NATIONAL), 0.05)
    assert "short_period" in study.findings("warning")
    assert study.value("select count(distinct date) from results.growth") == (days > 1) * days


def test_half_are_positive(build):
    national = fitted(build, counts(0.5)).frame(NATIONAL)
    assert holds(national, 0.5)
    assert (national.upper - national.lower).max() < 0.06


def test_one_region(build):
    population = "region,age_group,population\nNorth,0-39,1\nNorth,40+,3"
    study = fitted(build, counts(0.02, regions=["North"]), population=population)
    north = study.frame("from results.positivity where region = 'North'")
    assert holds(north, 0.02)
    assert list(north.estimate) == list(study.frame(NATIONAL).estimate)


def test_counts_with_no_factor_at_all(build):
    study = fitted(build, counts(0.02)[["date", "n_tested", "n_positive"]], MAIN)
    assert study.rows("select distinct region, age_group, population from results.positivity") == [
        ("all", "all", 10_000)
    ]


def test_regions_with_no_swabs_get_wide_draws_of_their_own(build):
    population = POPULATION + "East,0-39,10\nWest,0-39,10\n"
    study = fitted(build, counts(0.02), MAIN, population)
    assert "East, West" in study.findings("warning")["no_swabs_in_stratum"]
    last = study.frame("from results.positivity where date = '2020-05-21' and age_group = 'all'")
    width = (last.upper / last.lower).set_axis(last.region)
    assert min(width.East, width.West) > max(width.North, width.South)
    assert width.East != width.West


def test_poststratification_undoes_a_skewed_sample(build):
    table = pd.concat(
        [counts(0.1, regions=["North"], tested=4000), counts(0.02, regions=["South"])]
    )
    assert holds(fitted(build, table, MAIN).frame(NATIONAL), 0.4 * 0.1 + 0.6 * 0.02)


def test_a_fit_that_does_not_converge_is_marked(build):
    settings = {**MAIN, "sampler": {"chains": 2, "draws": 50}}
    study = build(settings, SELECT, swab_counts=counts(0.02), population=POPULATION)
    assert study.value("select converged from results.fit_diagnostics") is False


def test_an_input_with_no_eligible_swab_cannot_be_built(build):
    study = build(None, SELECT, visits="visit_date,age,region,result\n2020-05-01,30,London,void")
    assert (
        "No row of visits is used. They are left out as: void (1)"
        in study.findings("error")["no_row_used"]
    )


def changed(column, value, days=21):
    table = counts(0.02, days)
    table.loc[5, column] = value
    return table


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (changed("region", "Wales"), "row 7, column region: 'Wales' is not a region of the"),
        (changed("n_positive", 401), "row 7, column n_positive: '401' is more than n_tested (400)"),
        (changed("date", "2002-05-02"), "row 7, column date: '2002-05-02' lies far from the other"),
        (changed("age_group", "30-49"), "overlap others"),
        (counts(0.02).replace({"0-39": "0-49", "40+": "50+"}), "they split its bands 40+"),
    ],
)
def test_faulty_counts_block_the_fit(build, table, message):
    study = build(swab_counts=table, population=POPULATION)
    assert study.blocked
    assert message in " ".join(study.findings("error").values())


def test_one_mistyped_date_among_many_is_rejected_and_the_rest_are_used(build):
    study = build(swab_counts=changed("date", "2031-05-02", days=30), population=POPULATION)
    assert not study.blocked
    assert "2031-05-02" in study.findings("warning")["rejected_rows"]
    assert study.value("select max(date)::varchar from intermediate.int_swab_cells") == "2020-05-30"


def test_age_groups_that_split_the_default_population_are_refused_with_the_bounds(build):
    visits = "visit_date,age,region,result\n2020-05-01,30,London,negative"
    study = build({"swabs": {"age_groups": [2, 33]}}, visits=visits)
    message = study.findings("error")["population_cannot_be_cut"]
    assert "30-34" in message
    assert "swabs.age_groups that start at some of: 0, 2, 5, 12" in message


def test_ids_are_trimmed_and_otherwise_kept_as_written(build):
    written = ["007", "0000007", " P0001 ", "\u00a0P0002", "P 0003", "#N/A", "  NULL  ", "NULLA"]
    visits = "visit_date,age,region,result,participant_id\n" + "".join(
        f"2020-05-01,30,London,negative,{value}\n" for value in written
    )
    study = build(select=["stg_visits"], visits=visits)
    found = study.rows("select participant_id from staging.stg_visits order by row_number")
    expected = ["007", "0000007", "P0001", "P0002", "P 0003", None, None, "NULLA"]
    assert [value for (value,) in found] == expected
