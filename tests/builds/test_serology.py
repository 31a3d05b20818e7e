import shutil

import numpy as np
import pandas as pd
import pytest

from episurvey.paths import PROJECT
from episurvey.publish.release import publish
from episurvey.settings import Settings
from episurvey.simulate import Plan
from episurvey.simulate.study import simulate_study
from episurvey.study import Study
from tests.support.browser import opened
from tests.support.studies import FIXTURES, POPULATION, shared

ALL = ["seroprevalence", "seroprevalence_by_group", "seroprevalence_weighted", "assay_accuracy"]
ALL += ["serology_odds_ratios", "serology_fits"]
WHOLE = "region = 'all' and age_group = 'all' and sex = 'all'"
JUNE = {"start_date": "2020-06-01", "end_date": "2020-06-07"}


@pytest.fixture(scope="module")
def phe(build):
    window = {"start_date": "2020-06-08", "end_date": "2020-07-06"}
    settings = {"serology": {"age_groups": [17], "max_age": 69, "windows": [window]}}
    counts = (PROJECT / "seeds" / "serology" / "phe_serology_counts.csv").read_text()
    return build(settings, ALL, serology_counts=counts)


def test_phes_31_rows(phe):
    published = pd.read_csv(FIXTURES / "phe_serology_published.csv", parse_dates=["start_date"])
    published["region"] = published.nhs_region.fillna("all")
    ours = phe.frame("from results.seroprevalence")
    both = ours.merge(published, on=["collection", "region", "start_date"])
    assert len(ours) == len(both) == 31
    for column in ("observed", "observed_lower", "observed_upper"):
        assert list((100 * both[column]).round(1)) == list(both[f"{column}_pct"])
    both = both[both.region != "South West"]
    theirs = both[["adjusted_pct", "adjusted_lower_pct", "adjusted_upper_pct"]].to_numpy()
    gap = np.abs(100 * both[["estimate", "lower", "upper"]].to_numpy() - theirs).max()
    print(f"adjusted within {gap:.3f} points")
    assert gap < 0.1


def test_phes_national_estimate(phe):
    found = dict(
        phe.rows(f"select method, estimate from results.seroprevalence_weighted where {WHOLE}")
    )
    print(found)
    assert 0.065 < found["mrp"] < 0.078
    assert 0.061 < found["weighted"] < 0.073
    assert len(phe.rows("from quality.findings where finding = 'not_poststratified'")) == 2


def test_phes_assay_tables(phe):
    table = phe.frame("from results.assay_accuracy").set_index(["assay", "measure", "since_onset"])
    percent = (100 * table[["estimate", "lower", "upper"]]).round(1)
    assert list(percent.loc["euroimmun", "sensitivity", "all"]) == [83.0, 76.6, 88.3]
    assert list(percent.loc["abbott", "sensitivity", "all"]) == [95.7, 91.4, 98.3]
    assert list(percent.loc["abbott", "specificity", "all"]) == [99.1, 98.4, 99.6]
    assert percent.estimate["abbott", "sensitivity", "11to13w"] == 88.7


def test_mrp_recovers_the_truth_from_a_skewed_sample(build, tmp_path):
    folder = simulate_study(tmp_path, Plan({"serology": 12_000})).folder
    study = build(None, ALL, folder)
    truth = f"inner join '{folder}/truth/seroprevalence.csv' using (start_date)"
    holds = "select seroprevalence between lower and upper from results"
    assert (
        study.rows(f"{holds}.seroprevalence_weighted {truth} where method = 'mrp' and {WHOLE}")
        == [(True,)] * 2
    )
    assert study.rows(f"{holds}.seroprevalence {truth} where region = 'all'") == [(False,)] * 2
    assert study.value("select bool_and(converged) from fits.serology_fits")


def test_react2s_adjusted_values(build):
    table = pd.read_csv(shared("react2/prevalence_compare_rounds.csv"))
    columns = [
        "Total antibody positive",
        "Total tests (with valid results)",
        "Prevalence adjusted for test",
    ]
    rows = (
        pd.concat(
            table[[f"{name}_r{i}" for name in columns]].set_axis(
                ["n_positive", "n", "text"], axis=1
            )
            for i in (1, 2, 3)
        )
        .query("n > 5000")
        .reset_index(drop=True)
    )
    counts = rows.assign(
        collection=rows.index, assay="lfia", n_negative=rows.n - rows.n_positive, **JUNE
    )
    settings = {"serology": {"assays": {"LFIA": {"sensitivity": 0.844, "specificity": 0.986}}}}
    study = build(settings, ["seroprevalence"], serology_counts=counts)
    ours = study.frame(
        "select estimate, lower, upper from results.seroprevalence order by collection::int"
    )
    theirs = rows.text.str.extract(r"([\d.]+) \[([\d.]+)-([\d.]+)").astype(float)
    gap = np.abs(100 * ours.to_numpy() - theirs.to_numpy()).max()
    print(f"{len(rows)} rows within {gap:.3f} points")
    assert len(rows) > 100
    assert gap < 0.1


def test_weighting_and_odds_ratios_are_rs(build):
    counts = pd.read_csv(FIXTURES / "r_serology_counts.csv").assign(assay="rbd", **JUNE)
    settings = {"serology": {"reference": {"region": "NORTH", "age_group": "0-39"}}}
    study = build(settings, ALL, serology_counts=counts, population=POPULATION)
    weighted = study.frame("from results.seroprevalence_weighted where method = 'weighted'")
    odds = study.frame("from results.serology_odds_ratios")
    for ours, name, key in (
        (weighted, "survey", ["region", "age_group"]),
        (odds, "glm", ["level"]),
    ):
        theirs = pd.read_csv(FIXTURES / f"r_serology_{name}.csv").set_index(key)
        np.testing.assert_allclose(
            ours.set_index(key).loc[theirs.index, theirs.columns], theirs, rtol=1e-6
        )
    mixed = odds.set_index("level").loc["mixed"]
    assert np.isnan(mixed.estimate)
    assert mixed.note == "no positives, so no finite odds ratio"


def test_another_country_runs_from_its_own_files(build):
    readings = ["<0,15", "9,5", "3", ">250", "12,5"] * 40
    samples = "assay;sample_date;region;age;value\n" + "".join(
        f"Kit;{13 + i % 9}.03.2021;{['ZURICH', 'geneve'][i % 2]};{20 + i % 60};{value}\n"
        for i, value in enumerate(readings)
    )
    population = "region,age_group,population\n" + "".join(
        f"{region},{ages},1000\n"
        for region in ("Zürich", "Genève", "Bern")
        for ages in ("20-49", "50+")
    )
    panels = (
        "assay,truth,n_positive,n_negative\nkit,infected,99,1\nkit,infected,80,20\n"
        "kit,uninfected,0,300"
    )
    assay = {"positive_from": 10, "equivocal_from": 8}
    settings = {"serology": {"age_groups": [20, 50], "assays": {"kit": assay}}}
    study = build(
        settings, ALL, serology_samples=samples, population=population, assay_validation=panels
    )
    mrp = study.frame(
        "from results.seroprevalence_weighted where method = 'mrp' and age_group = 'all'"
    ).set_index("region")
    assert set(mrp.index) == {"all", "Zürich", "Genève", "Bern"}
    assert mrp.lower["all"] < 0.4 / 0.895 < mrp.upper["all"]
    assert (mrp.n_tested["Bern"], mrp.n_empty_cells["all"]) == (0, 2)
    assert "80 of 100, 99 of 100" in study.findings("warning")["panels_disagree"]


@pytest.mark.parametrize(("positive", "negative"), [(0, 300), (300, 0), (60_000, 190_000)])
def test_mrp_stays_in_range_at_the_edges(build, positive, negative):
    counts = pd.DataFrame(
        {"region": ["North", "South"] * 2, "age_group": ["0-39"] * 2 + ["40+"] * 2}
    )
    counts = counts.assign(assay="euroimmun", n_positive=positive, n_negative=negative, **JUNE)
    study = build(None, ALL, serology_counts=counts, population=POPULATION)
    ((lower, upper),) = study.rows(
        f"select lower, upper from results.seroprevalence_weighted where method = 'mrp' and {WHOLE}"
    )
    assert study.value("select converged from fits.serology_fits")
    assert {0: upper < 0.01, 300: lower > 0.99, 60_000: lower < 0.283 < upper}[positive]


@pytest.mark.parametrize(
    ("panels", "finding"),
    [
        ("kit,infected,50,50\nkit,uninfected,48,52", "assay_uninformative"),
        ("kit,infected,2,98\nkit,uninfected,99,1", "assay_uninformative"),
        ("kit,infected,90,10", "assay_not_validated"),
    ],
)
def test_an_assay_that_cannot_adjust_blocks_the_build(build, panels, finding):
    counts = pd.DataFrame([{"assay": "kit", "n_positive": 5, "n_negative": 95, **JUNE}])
    study = build(
        serology_counts=counts, assay_validation=f"assay,truth,n_positive,n_negative\n{panels}"
    )
    assert study.blocked
    assert "'kit'" in study.findings("error")[finding]


def test_a_serology_only_report_has_no_empty_sections(build, demo, tmp_path):
    counts = pd.read_csv(PROJECT / "seeds" / "serology" / "phe_serology_counts.csv").query(
        "collection == 'paediatric'"
    )
    build(None, ["release_contents"], tmp_path, serology_counts=counts).connection.close()
    shutil.copytree(demo / ".episurvey" / "target", tmp_path / ".episurvey" / "target")
    publish(Study(tmp_path), Settings(), {})
    with opened(tmp_path / "published" / "report.html") as page:
        assert page.locator("h2").all_inner_texts() == [
            "Antibodies",
            "How far to trust this",
            "Methods",
        ]
        assert "15.5% of those sampled had antibodies" in page.locator("h1").inner_text()
