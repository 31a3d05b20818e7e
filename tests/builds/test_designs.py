"""Sampling designs, surveys of one round, and files as other countries publish them."""

import shutil

import numpy as np
import pandas as pd
import pytest
import yaml

from episurvey.paths import PROJECT
from episurvey.publish.release import publish
from episurvey.serology.summary import latest
from episurvey.settings import load_settings
from episurvey.stats.design_based import design_rows
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.study import Study
from tests.support.browser import opened
from tests.support.studies import FIXTURES, POPULATION, counts, shared

WHOLE = "region = 'all' and age_group = 'all' and sex = 'all'"


def example(name):
    return yaml.safe_load((PROJECT / "examples" / name / "study.yml").read_text())


def test_nhanes_is_as_rs_survey_has_it(build):
    settings = example("nhanes")
    settings["inputs"]["serology_samples"]["path"] = str(shared("nhanes/hsv_2015.csv"))
    study = build(settings, ["seroprevalence_weighted", "fit_diagnostics"])
    table = study.frame("from results.seroprevalence_weighted").set_index(
        ["method", "sex", "age_group"]
    )
    theirs = pd.read_csv(FIXTURES / "r_nhanes_survey.csv").set_index(["sex", "age_group"])
    ours = table.loc["design"].loc[theirs.index]
    names = {
        "n_tested": "n",
        "estimate": "prevalence",
        "standard_error": "se",
        "lower": "logit_lower",
    }
    names |= {"upper": "logit_upper", "degrees_of_freedom": "df", "design_effect": "deff_replace"}
    np.testing.assert_allclose(
        ours[list(names)].astype(float), theirs[list(names.values())], atol=1e-6
    )
    _, _, lines = latest(study.connection, {"seroprevalence_weighted"}, "")
    printed = {line[3]: float(line[4].rstrip("%")) / 100 for line in lines}
    assert printed["design"] == pytest.approx(theirs.prevalence["all", "all"], abs=5e-4)
    model = table.loc["mrp", "all", "all"]
    assert study.value("select design_effect from results.fit_diagnostics") > 3
    assert model.upper - model.lower > 1.7 * 3.92 * np.sqrt(0.25 / 3386)


def test_react1s_wide_tables_as_published(build):
    settings = example("react1_daily")
    for joined in settings["inputs"]["swab_counts"]["join"]:
        joined["path"] = str(shared(f"react1/{joined['path']}"))
    study = build(settings)
    sums = "select sum(n_positive), sum(n_tested) from intermediate.int_swab_cells"
    assert (study.blocked, study.rows(sums)) == (False, [(25_284, 2_494_572)])
    assert "324 rows have no partner" in study.findings("warning")["file_remark"]


def clustered_round(rng, n_clusters=40, size=30):
    """Simulated. The South is oversampled threefold, and the population's share is 0.175."""
    cluster = np.repeat(np.arange(n_clusters), size)
    is_south = cluster % 2 == 1
    chance = rng.beta(3, np.where(np.arange(n_clusters) % 2, 27, 12))[cluster]
    return pd.DataFrame(
        {
            "visit_date": pd.Timestamp("2021-03-01") + pd.to_timedelta(cluster % 10, "D"),
            "region": np.where(is_south, "South", "North"),
            "age": rng.integers(5, 80, len(cluster)),
            "result": (rng.random(len(cluster)) < chance).astype(int),
            "survey_stratum": np.where(is_south, "s", "n"),
            "survey_cluster": cluster // 2,
            "survey_weight": np.where(is_south, 1.0, 3.0),
        }
    )


def cells_of(visits):
    names = {"survey_stratum": "stratum", "survey_cluster": "cluster", "result": "n_positive"}
    cells = visits.rename(columns=names).assign(n_tested=1, age_group=None, sex=None, region=None)
    weight = cells.survey_weight
    return cells.assign(weighted_tested=weight, weighted_positive=weight * cells.n_positive)


def test_both_intervals_hold_over_simulated_rounds():
    rng, held = np.random.default_rng(1), []
    for _ in range(300):
        visits = clustered_round(rng)
        hit, correct = rng.beta(80, 20), rng.beta(490, 10)
        visits["result"] = rng.random(len(visits)) < np.where(visits.result, hit, 1 - correct)
        rows = design_rows(cells_of(visits), Accuracy(Beta(80, 20), Beta(490, 10)))
        truths = 0.175 * hit + 0.825 * (1 - correct), 0.175
        held.append(
            [row["lower"] < true < row["upper"] for true, row in zip(truths, rows, strict=False)]
        )
    assert (np.mean(held, axis=0) > 0.9).all()


def test_a_stratums_only_cluster_is_measured_from_the_overall_mean():
    visits = pd.DataFrame(
        {"survey_stratum": list("aaaabb"), "survey_cluster": [1, 1, 2, 2, 1, 1], "survey_weight": 1}
    )
    (row,) = design_rows(cells_of(visits.assign(result=[1, 0, 0, 0, 1, 1])), None)
    # The clusters' scores are 0, -1/6 and 1/6. Stratum a gives 2 x 2 x (1/12)^2, and b (1/6)^2.
    assert row["standard_error"] ** 2 == pytest.approx(1 / 36 + 1 / 36)


def test_a_round_gets_a_report_by_group_with_no_trend(build, demo, tmp_path):
    visits = clustered_round(np.random.default_rng(1))
    visits.loc[:2, "survey_weight"] = [0, -1, np.nan]
    visits.loc[1170:, "survey_stratum"] = "alone"
    settings = {
        "inputs": {"population": "none"},
        "swabs": {"analyses": "main", "age_groups": [5, 40]},
    }
    study = build(settings, ["release_contents"], tmp_path, visits=visits)
    assert study.rows('select "row", "column" from quality.rejected_rows') == [
        (3, "survey_weight"),
        (4, "survey_weight"),
    ]
    assert "alone" in study.findings("warning")["stratum_with_one_cluster"]
    whole = study.frame(f"from results.positivity_weighted where {WHOLE}").set_index("method")
    used = visits.iloc[3:]
    assert whole.n_tested["design"] == len(used)
    assert whole.estimate["design"] == pytest.approx(
        np.average(used.result, weights=used.survey_weight)
    )
    assert whole.estimate["mrp"] == pytest.approx(used.result.mean(), abs=0.01)
    assert study.value("select design_effect from results.fit_diagnostics") > 1.3
    assert study.rows("select count(people), count(estimate) from results.headline") == [(0, 3)]
    study.connection.close()
    shutil.copytree(demo / ".episurvey" / "target", tmp_path / ".episurvey" / "target")
    publish(Study(tmp_path), load_settings(tmp_path / "study.yml"), {})
    with opened(tmp_path / "published" / "report.html") as page:
        assert (
            "tested positive from 1 March 2021 to 10 March 2021" in page.locator("h1").inner_text()
        )
        assert page.locator("h2").all_inner_texts() == [
            "Testing positive",
            "How far to trust this",
            "Methods",
        ]
        assert page.locator("h4").all_inner_texts()[:2] == ["Survey-weighted", "Modelled"]
        assert "There is no population" in page.locator(".defaults").inner_text()


def test_every_default_in_use_is_named(build):
    visits = "visit_date,age,region,local_authority,result\n" + "".join(
        f"2020-08-0{day},30,North West,E08000003,0\n" for day in (1, 2)
    )
    sera = "assay,sample_date,result\neuroimmun,2020-08-01,negative"
    sql = "select finding[9:] from quality.findings where finding like 'default%' order by 1"
    names = ["assay_panels", "boosted_areas", "detection_curve", "generation_time", "population"]
    assert build(visits=visits, serology_samples=sera).rows(sql) == [(name,) for name in names]
    with_curve = {"incidence": {"detection_curve": [0.5], "generation_time": {"mean": 3, "sd": 1}}}
    assert build(with_curve, swab_counts=counts(0.05), population=POPULATION).rows(sql) == []


def test_an_unknown_file_gets_lines_that_work_and_is_not_read_without_them(build, tmp_path):
    (tmp_path / "inputs").mkdir()
    (tmp_path / "inputs" / "encuesta.csv").write_text(
        "Fecha;Edad;Sexo;Provincia;Resultado\n3 de marzo de 2021;30;Mujer;León;Positivo\n"
        "4 de abril de 2021;41;Hombre;León;No detectado\n"
    )
    population = "region,sex,age_group,population\n" + "".join(
        f"LEON,{sex},{ages},5\n"
        for sex in ("Männer", "femmine")
        for ages in ("menos de 35 años", "35 y más")
    )
    settings = {"swabs": {"age_groups": [0, 35]}}
    first = build(settings, folder=tmp_path, population=population)
    lines = first.findings("warning")["unused_files"].partition("put them in study.yml:\n")[2]
    assert first.summary("visits")[0] == 0
    first.connection.close()
    sql = (
        "select date::varchar, age_group, sex, n_positive from intermediate.int_swab_cells order "
        "by 1"
    )
    assert build(settings | yaml.safe_load(lines), folder=tmp_path).rows(sql) == [
        ("2021-03-03", "0-34", "female", 1),
        ("2021-04-04", "35+", "male", 0),
    ]


def test_a_survey_with_no_ages_and_thousands_of_counties(build):
    rng = np.random.default_rng(1)
    counties = pd.DataFrame({"region": [f"{i:05}" for i in range(3144)]})
    population = counties.assign(population=rng.integers(1000, 10**6, 3144))
    visits = counties.sample(500, random_state=1).assign(visit_date="2021-03-01", result=0)
    study = build(visits=visits, population=population)
    assert study.findings("error") == {}
    assert study.summary("visits") == (500, 500, 0, 0)
