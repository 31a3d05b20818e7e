"""Trends, waning, antibody levels and the force of infection."""

import shutil

import numpy as np
import pytest
import yaml

from episurvey.paths import PROJECT
from episurvey.publish.release import publish
from episurvey.serology.catalytic import Serosurveys, seropositive
from episurvey.serology.mixture import Levels, _has_two_groups
from episurvey.settings import load_settings
from episurvey.study import Study
from tests.support.browser import opened
from tests.support.serosurveys import waning_counts
from tests.support.studies import shared

QUICK = {"sampler": {"chains": 2}, "compute": {"workers": 1}}
PERFECT = {"sensitivity": 1, "specificity": 1}


def example(name, input):
    settings = yaml.safe_load((PROJECT / "examples" / name / "study.yml").read_text())
    given = settings["inputs"][input]
    given["path"] = str(shared(f"serosurveys/{given['path']}"))
    return settings


@pytest.fixture(scope="module")
def real(build):
    """Both examples in one study, which is published once."""
    counts, levels = (
        example("hepatitis_a", "serology_counts"),
        example("varicella", "serology_samples"),
    )
    levels["inputs"]["serology_samples"]["constants"] |= {"collection": "varicella"}
    serology = {
        "analyses": ["force_of_infection", "mixture"],
        "assays": levels["serology"]["assays"],
    }
    serology["collections"] = {"varicella": {"max_age": 40}}
    levels["inputs"]["serology_samples"]["columns"] |= {"age": "age"}
    settings = {"inputs": counts["inputs"] | levels["inputs"], "serology": serology}
    return build(settings | QUICK, ["release_contents"])


def test_hepatitis_a_has_the_published_force(real):
    sql = (
        "select estimate, (upper - lower) / 3.92 from results.force_of_infection where model = "
        "'constant' and collection = 'all'"
    )
    assert real.rows(sql) == [(pytest.approx(0.0505, abs=0.0025), pytest.approx(0.0025, rel=0.2))]
    assert "age_or_year" in real.findings("note")


def test_varicellas_components(real):
    found = dict(real.rows("select parameter, estimate from results.assay_mixture"))
    assert (found["negative_mean"], found["positive_mean"]) == pytest.approx(
        (2.360, 6.444), abs=0.03
    )
    assert found["prevalence"] == pytest.approx(0.891, abs=0.01)
    assert real.value(
        "select sum(density * (bin_end - bin_start)) from results.assay_histogram"
    ) == pytest.approx(1, abs=0.02)


def test_the_report_draws_them(real, demo):
    real.connection.close()
    shutil.copytree(demo / ".episurvey" / "target", real.folder / ".episurvey" / "target")
    publish(Study(real.folder), load_settings(real.folder / "study.yml"), {})
    with opened(real.folder / "published" / "report.html") as page:
        assert {"Antibody levels", "The force of infection"} <= set(
            page.locator("h2").all_inner_texts()
        )
        assert page.get_by_text("The dashed line is the assay's own cut-off").count() == 1


def test_the_catalytic_formula_solves_its_equation():
    """A person of 30.5 in 2000.25, under a force that changes each year, with reversion."""
    surveys = Serosurveys(*np.array([[2000.25], [30], [30], [1], [0]], float))
    edges = surveys.edges("by_year")
    force, share = np.random.default_rng(1).uniform(0, 0.1, len(edges) - 1), 0.0
    for time in np.arange(1969.75, 2000.25, 0.001):
        share += 0.001 * (
            force[np.searchsorted(edges, time, "right") - 1] * (1 - share) - 0.03 * share
        )
    exposure = surveys.exposure("by_year", surveys.year, np.array([30.5]))
    assert seropositive(exposure, force, 0.03) == pytest.approx([share], abs=1e-3)


def test_one_group_of_levels_is_not_taken_for_two():
    rng = np.random.default_rng(1)

    def levels(values):
        distinct, counts = np.unique(values.round(2), return_counts=True)
        return Levels(distinct, 0 * distinct, counts * 1.0)

    assert not _has_two_groups(levels(rng.normal(3, 1, 2000)))
    assert _has_two_groups(levels(rng.normal(3 * (rng.random(2000) < 0.3), 1)))


def test_data_that_cannot_support_a_model_gets_a_sentence(build):
    counts = "collection,age_group,n_positive,n_tested\none_age,20-29,50,100\n" + "".join(
        f"all_positive,{age}-{age + 9},99,99\n" for age in (0, 10, 20)
    )
    constants = {"assay": "kit", "start_date": "2020-01-01", "end_date": "2020-02-01"}
    settings = {
        "inputs": {"serology_counts": {"constants": constants}},
        "serology": {
            "analyses": ["force_of_infection", "trend", "mixture"],
            "assays": {"kit": PERFECT},
        },
    }
    study = build(settings, serology_counts=counts)
    said = {
        text
        for (text,) in study.rows(
            "select message from quality.findings where finding = 'serology_analysis_left_out'"
        )
    }
    assert len(said) == 6
    assert (
        "The samples of 'one_age' by kit give no force_of_infection: it needs three ages or age "
        "groups." in said
    )


def test_waning_is_added_back(build):
    counts, truth = waning_counts(np.random.default_rng(1), 200)
    assay = {
        "sensitivity": 0.9,
        "specificity": 0.99,
        "half_life_days": {"estimate": 200, "lower": 170, "upper": 235},
    }
    serology = {"analyses": "trend", "first_infections": "2020-03-01", "assays": {"kit": assay}}
    study = build({"serology": serology} | QUICK, ["source_comparison"], serology_counts=counts)
    table = study.frame("from results.seroprevalence_trend").merge(truth)
    assert table.truth.between(table.lower, table.upper).groupby(table.measure).mean().min() > 0.85
    last = table[table.date == table.date.max()].set_index("measure")
    assert last.lower["ever_infected"] > last.upper["seropositive"]
    assert study.value("select count(distinct measures) from results.source_comparison") == 1


def test_phes_counts_give_a_trend_for_london_that_agrees_with_its_rows(build):
    counts = (PROJECT / "seeds" / "serology" / "phe_serology_counts.csv").read_text()
    given = {"serology_counts": {"keep": {"collection": "blood_donors", "assay": "euroimmun"}}}
    settings = {
        "inputs": given,
        "serology": {
            "analyses": "trend",
            "windows": [{"start_date": "2020-06-08", "end_date": "2020-07-06"}],
        },
    }
    study = build(
        settings | QUICK,
        ["seroprevalence_trend", "seroprevalence", "fit_diagnostics"],
        serology_counts=counts,
    )
    rows = study.rows("""
        select trend.estimate between adjusted.lower and adjusted.upper
        from results.seroprevalence as adjusted join results.seroprevalence_trend as trend
            on adjusted.region = trend.region
            and trend.date = start_date + ((end_date - start_date) // 2)::int
        where adjusted.region = 'London'
    """)
    assert rows == [(True,)] * 7
    assert study.value("select bool_and(converged) from results.fit_diagnostics")
