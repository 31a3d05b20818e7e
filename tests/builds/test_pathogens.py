"""Several pathogens, and variants. The studies are simulated, but for REACT-1's lineages."""

import shutil

import numpy as np
import pandas as pd
import pytest

from episurvey.publish.release import publish
from episurvey.settings import load_settings
from episurvey.study import Study
from tests.support.browser import opened
from tests.support.studies import shared

START, PEOPLE = pd.Timestamp("2021-01-04"), "region,population\nNorth,500000\nSouth,500000"
QUICK = {"sampler": {"draws": 250, "engine": "laplace"}, "compute": {"workers": 1}}
CELLS = (
    "select dataset, sum(n_positive), sum(n_tested) from intermediate.int_pathogen_cells group by "
    "1 order by 1"
)
TRUTH = {
    "SARS-CoV-2": lambda day: 0.02 + 0 * day,
    "Flu": lambda day: 0.002 * np.exp(0.05 * day),
    "<i>RSV</i>": lambda day: 0.03 * np.exp(-0.04 * day),
    "Rare": lambda day: 0 * day,
}


def share_of_new(day):
    return 1 / (1 + np.exp(-0.1 * (day - 68)))


@pytest.fixture(scope="module")
def study(build):
    rng = np.random.default_rng(1)
    grid = pd.MultiIndex.from_product([range(56), ["North", "South"]]).to_frame(
        False, ["day", "region"]
    )
    grid["date"] = START + pd.to_timedelta(grid.day, "D")
    counts = pd.concat(
        grid.assign(pathogen=name, n_tested=3000, n_positive=rng.binomial(3000, curve(grid.day)))
        for name, curve in TRUTH.items()
    )
    counts.iloc[-1, -1] = 2
    typed = grid[grid.day % 7 < 5]  # none at weekends
    new = rng.binomial(40, share_of_new(typed.day))
    lineages = pd.concat(
        [
            typed.assign(variant="B.1", n_sequenced=20),
            typed.assign(variant="b.1.2", n_sequenced=20 - new),
            typed.assign(variant="X", n_sequenced=new).query("n_sequenced > 0"),
            typed.assign(variant="Unassigned", n_sequenced=7),
            typed.iloc[[30]].assign(variant="Once", n_sequenced=1),
        ]
    )
    settings = {
        "swabs": {
            "analyses": "main",
            "pathogens": {
                "flu": {
                    "detection_curve": [0, 0.8, 0.8, 0.5, 0.2],
                    "generation_time": {"mean": 3, "sd": 1},
                }
            },
        },
        "variants": {"groups": {"B.1": ["B.1.*"]}},
    }
    inputs = {"swab_counts": counts, "variant_counts": lineages, "population": PEOPLE}
    return build(settings | QUICK, ["release_contents"], **inputs)


def test_each_pathogen_has_its_own_curve_and_headline(study):
    table = study.frame("from results.headline where region = 'all'").set_index("pathogen")
    for name, shown, trend in (
        ("Flu", "flu", "increasing"),
        ("<i>RSV</i>", "<i>RSV</i>", "decreasing"),
    ):
        assert table.lower[shown] < TRUTH[name](55) < table.upper[shown]
        assert table.trend[shown].endswith(trend)
    assert table.estimate["SARS-CoV-2"] == pytest.approx(0.02, rel=0.15)
    forecast = {name for (name,) in study.rows("select distinct outcome from results.forecast")}
    assert forecast >= {"flu", "SARS-CoV-2"}


def test_incidence_needs_a_pathogens_own_curve(study):
    assert study.rows("select distinct pathogen from results.incidence order by 1") == [
        ("SARS-CoV-2",),
        ("flu",),
    ]
    r = study.value(
        "select estimate from results.reproduction_number where pathogen = 'flu' and region = "
        "'all' and date = '2021-02-10'"
    )
    assert r == pytest.approx((1 + 0.05 / 3) ** 9, abs=0.04)


def test_a_thin_pathogen_is_withheld_and_costs_no_other(study):
    shown = {name for (name,) in study.rows("select distinct outcome from published.positivity")}
    assert shown == {"SARS-CoV-2", "flu", "<i>RSV</i>"}
    assert not study.rows("from published.observed_weekly where n_positive between 1 and 4")
    assert (
        study.value(
            "select count(n_positive) from published.observed_weekly where pathogen = 'flu'"
        )
        == 24
    )


def test_a_takeover_under_a_flat_total_is_flagged(study):
    table = study.frame("from results.variant_summary where region = 'all'").set_index("variant")
    assert table.is_masked.to_dict() == {"B.1": False, "X": True, "other": False}
    assert table.half_date_lower["X"] < START + pd.Timedelta(days=68) < table.half_date_upper["X"]
    ((lower, upper),) = study.rows(
        "select lower, upper from results.variant_advantage where variant = 'X' and method = "
        "'constant'"
    )
    assert lower < 0.1 < upper < lower + 0.05
    assert "Once" in study.findings("note")["rare_lineages"]
    assert not study.rows("from published.variant_share where variant = 'other'")


def test_shares_hold_the_truth_on_days_with_no_sequences_too(study):
    table = study.frame(
        "from results.variant_share join results.variant_positivity as curve using (date, region, "
        "variant) select date, variant_share.lower, variant_share.upper, curve.lower as least, "
        "curve.upper as most where region = 'all' and variant = 'X'"
    )
    true = share_of_new((table.date - START).dt.days)
    assert len(table) == 56
    assert true.between(table.lower, table.upper).mean() > 0.9
    assert (0.02 * true).between(table.least, table.most).mean() > 0.9


def test_the_report_opens_with_what_is_rising(study, demo):
    study.connection.close()
    shutil.copytree(demo / ".episurvey" / "target", study.folder / ".episurvey" / "target")
    publish(Study(study.folder), load_settings(study.folder / "study.yml"), {})
    with opened(study.folder / "published" / "report.html") as page:
        assert page.locator("h1").inner_text().startswith("Flu is ")
        assert (
            "X of SARS-CoV-2 is rising, though the total is not"
            in page.locator("header").inner_text()
        )
        titles = page.locator("h2").all_inner_texts()
        assert titles[0] == "The pathogens side by side" and "<i>RSV</i>: Forecast" in titles


def test_rows_and_columns_give_the_same_cells_and_a_swab_can_be_void_for_one(build):
    wide = pd.DataFrame(
        {
            "visit_id": list("abcd"),
            "visit_date": START,
            "result": ["pos", "void", "neg", "void"],
            "flu": ["neg", "pos", "pos", ""],
        }
    )
    names = {"result": "Covid-19", "flu": "Influenza"}
    long = wide.rename(columns=names).melt(
        ["visit_id", "visit_date"], var_name="pathogen", value_name="result"
    )
    settings = {
        "swabs": {"pathogens": {pathogen: {"result": name} for name, pathogen in names.items()}}
    }
    first, second = (
        build(settings, visits=wide, population=PEOPLE),
        build(visits=long, population=PEOPLE),
    )
    assert (
        first.rows(CELLS)
        == second.rows(CELLS)
        == [("pathogen: Influenza", 2, 3), ("positive", 1, 2)]
    )
    assert first.summary("visits")[:2] == (4, 3)


def test_genes_name_a_variant_only_when_strong_in_their_dates_and_for_sars_cov_2(build):
    visits = """visit_date,pathogen,result,ct_n,ct_orf1ab,ct_s,variant
        2021-01-05,sars-cov-2,,20,20,,
        2021-01-05,sars-cov-2,,20,20,20,
        2021-01-05,sars-cov-2,,33,33,,
        2021-03-05,sars-cov-2,,20,20,,
        2021-01-05,flu,positive,20,20,,H3N2
        2021-01-05,flu,,20,20,,
    """.replace(" ", "")
    pattern = {
        "variant": "Alpha",
        "genes": ["orf1ab", "n"],
        "start_date": "2020-11-16",
        "end_date": "2021-02-28",
    }
    study = build(
        {"variants": {"gene_patterns": [pattern], "min_sequences": 1}},
        visits=visits,
        population=PEOPLE,
    )
    assert study.rows(CELLS) == [("pathogen: flu", 1, 1), ("positive", 4, 4)]
    assert study.rows(
        "select pathogen, variant, n_sequenced from intermediate.int_variant_cells order by all"
    ) == [("flu", "H3N2", 1), ("sars-cov-2", "Alpha", 1), ("sars-cov-2", "other", 1)]


@pytest.mark.parametrize(
    ("rounds", "published", "within"),
    [(["17"], (0.14, 0.03, 0.28), 0.02), (["17", "18"], (0.11, 0.10, 0.11), 0.01)],
)
def test_ba2s_advantage_is_react1s(build, rounds, published, within):
    wide = {"names_to": "variant", "values_to": "n_sequenced", "columns": ["BA.*", "Delta"]}
    given = {
        "path": str(shared("react1/lineages_daily.csv")),
        "unpivot": wide,
        "keep": {"round": rounds},
    }
    settings = {"inputs": {"variant_counts": given}, "variants": {"groups": {"BA.1": "BA.1.1"}}}
    study = build(settings | QUICK, ["variant_advantage"])
    ((estimate, *limits),) = study.rows(
        "select estimate, lower, upper from results.variant_advantage where variant = 'BA.2' and "
        "reference = 'BA.1' and method = 'constant'"
    )
    assert estimate == pytest.approx(published[0], abs=within)
    assert limits == pytest.approx(published[1:], abs=3 * within)
