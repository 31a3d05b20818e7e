"""Every swab analysis, on a small simulated survey whose epidemic is made ten times as strong."""

import numpy as np
import pandas as pd
import pytest

from episurvey.paths import PROJECT
from episurvey.simulate import geography, risk
from episurvey.simulate.country import load_country
from episurvey.swabs.analyses import ANALYSES
from tests.support.simulated import survey
from tests.support.studies import FIXTURES

REGIONS = ["London", "North West"]
NATIONAL = "region = 'all' and age_group = 'all'"


@pytest.fixture(scope="module")
def study(build):
    totals = PROJECT / "seeds" / "england_population_totals.csv"
    country = load_country(totals)
    _, visits = survey(country, 1_200_000, boost=10)
    # The first wave is small, so all of it is kept, and a fifth of the households after it.
    spring = visits.visit_date.astype(str) <= "2020-06-28"
    visits = visits[spring | visits.household_id.str.endswith(("0", "5"))]
    population = geography.population_input(totals, country).to_pandas()
    swabs = {
        "analyses": "all",
        "age_groups": [2, 17, 25, 50],
        "risk_factors": {"end_date": "2020-06-28"},
        "test_accuracy": {"sensitivity": {"estimate": 0.8, "lower": 0.78, "upper": 0.82}},
    }
    tables = {
        name: table[table.region.isin(REGIONS)]
        for name, table in (("visits", visits), ("population", population))
    }
    return build(
        {"swabs": swabs, "sampler": {"draws": 600}, "compute": {"workers": 1}},
        ["result_gate"],
        **tables,
    )


def test_all_of_them_run_and_converge(study):
    fits = study.frame("from results.fit_diagnostics")
    assert set(fits.analysis) == set(ANALYSES) - {"local"}
    assert list(fits.fit[~fits.converged]) == []


def test_relative_exposures_lie_in_their_robust_intervals(study):
    found = study.frame("from results.risk_factors where model = 'model_3' and not is_reference")
    truth = list(map(risk.true_effect, found.factor, found.level))
    assert len(found) == 21
    assert ((found.lower_clustered < truth) & (truth < found.upper_clustered)).sum() >= 18
    assert (found.lower_clustered <= found.lower).all()
    assert found.set_index("factor").lower_clustered["patient_facing"] > 1


def test_patient_facing_work_matters_in_spring_and_not_in_autumn(study):
    ratios = dict(
        study.rows("""
        select month(date),
            avg(estimate) filter (level = 'yes') / avg(estimate) filter (level = 'no')
        from results.risk_trends where factor = 'patient_facing' and age_group = '35+' group by all
    """)
    )
    assert ratios[5] > 2
    assert 0.7 < ratios[10] < 1.4


def test_the_surge_is_in_young_adults_in_early_autumn(study):
    peaks = study.rows("""
        select arg_max(surface.age, ratio), arg_max(date, ratio)::varchar
        from (
            select *,
                estimate / max(estimate) filter (age = 50) over (partition by region, date) as ratio
            from results.age_surface
        ) as surface group by region
    """)
    assert len(peaks) == 2
    assert all(17 <= age <= 24 and "2020-09-10" < day < "2020-10-20" for age, day in peaks), peaks


def test_the_share_with_symptoms_is_what_the_visits_show(study):
    shown = study.value(
        "select avg(symptoms_around::int) from intermediate.int_visits "
        "where is_positive and visit_date <= '2020-10-18'"
    )
    share = study.frame("from results.symptom_share where region = 'all'")
    assert share.provisional.sum() == 14
    assert ((share.lower < shown) & (shown < share.upper))[~share.provisional].mean() > 0.9


def test_outcomes_add_up_and_variants_stay_close(study):
    level = dict(
        study.rows(f"""
        select analysis, sum(estimate) from results.positivity
        where {NATIONAL} and date >= '2020-09-20' group by all
    """)
    )
    expected = dict.fromkeys(level, 1) | {"test_adjusted": 1 / 0.8}
    assert {name: total / level["main"] for name, total in level.items()} == pytest.approx(
        expected, rel=0.1
    )
    assert study.value(f"select count(*) from results.sensitivity where {NATIONAL}") == 11
    assert study.rows(
        "select distinct n_days from results.sensitivity where analysis like '%recent'"
    ) == [(49,)]


def test_the_force_of_infection_is_given_only_where_positivity_rises(study):
    growth = study.frame("from results.growth where analysis = 'main'")
    assert growth.force_estimate[growth.probability_increasing > 0.98].notna().all()
    assert growth.force_estimate[growth.probability_increasing < 0.97].isna().all()


def test_the_ordinal_model_follows_the_table_of_counts(study):
    counts = study.frame(
        "select patient_facing, category from intermediate.int_risk_visits"
    ).dropna()
    table = pd.crosstab(counts.patient_facing, counts.category).to_numpy()
    no, yes = np.log1p(table[:, 1:] / table[:, :-1])
    found = study.frame(
        "from results.symptom_ordinal where factor = 'patient_facing' order by transition desc"
    )
    assert 1 < found.lower_clustered[0] < found.lower[0]
    assert ((found.lower < yes / no) & (yes / no < found.upper)).iloc[1]


def test_the_papers_small_tables(study):
    cohort = dict(study.rows("from results.cohort_summary"))
    assert cohort["swabs"] == study.summary("visits")[1]
    assert cohort["positive_households"] < cohort["positive_people"] < cohort["positive_swabs"]
    lowest = study.value(
        f"select min(estimate) from results.positivity where analysis = 'main' and {NATIONAL}"
    )
    assert (
        study.value("select estimate from results.specificity_floor where analysis = 'main'")
        == 1 - lowest
    )
    margin = study.value(
        "select margin from results.margin_of_error where sample_size = 15000 and prevalence = 0.02"
    )
    assert margin == pytest.approx(0.00224, abs=1e-5)


@pytest.fixture(scope="module")
def small(build):
    visits = pd.read_csv(FIXTURES / "r_risk_visits.csv")
    visits["visit_date"] = pd.Timestamp("2020-05-01") + pd.to_timedelta(visits.day, "D")
    visits["ethnicity"] = np.where((visits.result == 0) & (visits.index < 8), "mixed", "white")
    settings = {"swabs": {"analyses": ["risk_factors", "symptoms"]}}
    return build(settings, ["risk_factors"], visits=visits)


def test_model_4_agrees_with_rstanarm(small):
    ours = small.frame("from results.risk_factors where model = 'model_4'")
    both = ours.merge(
        pd.read_csv(FIXTURES / "r_risk_rstanarm.csv"),
        on=["factor", "level"],
        suffixes=("", "_stan"),
    )
    distance = np.abs(np.log(both.estimate / both.estimate_stan) / both.log_sd)
    width = np.log(both.upper / both.lower) / np.log(both.upper_stan / both.lower_stan)
    print(f"medians within {distance.max():.2f} SD; widths {width.min():.2f}-{width.max():.2f}")
    assert len(both) == 5
    assert distance.max() < 0.2
    assert width.between(0.9, 1.1).all()


def test_what_the_input_lacks_is_left_out_and_said(small):
    assert small.rows("select distinct model from results.risk_factors order by 1") == [
        ("model_1",),
        ("model_4",),
    ]
    assert "no Model 2. So there is no Model 3" in small.findings("note")["covariates_left_out"]
    assert (
        "symptoms is left out: it needs visits with symptoms"
        in small.findings("warning")["analysis_left_out"]
    )


def test_a_level_with_no_positives_has_a_wide_interval(small):
    ((n_positive, lower, upper),) = small.rows(
        "select n_positive, lower, upper from results.risk_factors where level = 'mixed'"
    )
    assert n_positive == 0
    assert lower < 0.2 and upper > 1


def test_a_handful_of_visits_with_one_positive_breaks_no_analysis(build):
    visits = pd.DataFrame(
        {
            "participant_id": range(8),
            "household_id": [0, 0, 1, 1, 2, 2, 3, 3],
            "visit_date": "2020-05-01",
            "age": 30,
            "region": "London",
            "ct_n": [25] + [0] * 7,
            "ct_s": 0,
            "ct_orf1ab": 0,
            "symptoms": ["yes", "no"] * 4,
            "patient_facing": ["yes", "no"] * 4,
        }
    )
    names = [
        "evidence",
        "symptoms",
        "risk_factors",
        "risk_trends",
        "age_surface",
        "symptom_ordinal",
    ]
    settings = {
        "swabs": {"analyses": names, "age_groups": [2]},
        "sampler": {"draws": 300},
        "compute": {"workers": 1},
    }
    study = build(
        settings, ["result_gate"], visits=visits, population="region,population\nLondon,100"
    )
    assert study.rows("select fit, note from results.fit_diagnostics where note is not null") == []
    assert {name for (name,) in study.rows("select analysis from results.fit_diagnostics")} == set(
        names
    )
    assert study.value("select min(upper / lower) from results.risk_factors") > 10
