"""Declared factors and a study's own models, from files to results."""

import shutil

import duckdb
import numpy as np
import pandas as pd
import pytest
import yaml

from episurvey import EpisurveyError, load_fit
from episurvey.errors import UsageError
from episurvey.paths import PROJECT
from episurvey.publish.release import publish
from episurvey.settings import Settings, load_settings
from episurvey.study import Study
from episurvey.warehouse.validate import validated_settings
from tests.support.browser import opened
from tests.support.studies import POPULATION, counts, shared, write_study

NATIONAL = "region = 'all' and age_group = 'all'"
SHARES = """factor,level,share,date
vaccinated,yes,0,2020-05-03
vaccinated,no,1,2020-05-03
vaccinated,yes,0.6,2020-05-15
vaccinated,no,0.4,2020-05-15
"""
TRUE = 0.06 - 0.03 * np.interp(np.arange(21), [2, 14], [0, 0.6])
BROKEN = {
    "syntax": ("def build(cells, grid)\n    pass", "syntax.py, line 1: SyntaxError"),
    "column": ("def build(cells, grid):\n\n    cells['x']", "column.py, line 3: KeyError"),
    "unnamed": ("import sys", "unnamed.py: it must define build"),
    "exits": ("import sys\nsys.exit(1)", "exits.py, line 2: SystemExit"),
    "empty": ("import pymc\nbuild = lambda *_: pymc.Model()", "deterministic `positivity`"),
}


def by_status():
    """The vaccinated are two-thirds of the sample throughout, and positive half as often."""
    parts = counts(0.03, tested=800).assign(vaccinated="Yes"), counts(0.06).assign(vaccinated="no")
    return pd.concat(parts, ignore_index=True)


def settings_of(**model):
    return {"factors": {"vaccinated": {}}, "swabs": {"analyses": ["own"], "models": {"own": model}}}


@pytest.fixture(scope="module")
def folder(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("own models")
    shutil.copy(PROJECT / "examples" / "own_model" / "my_model.py", folder)
    settings = yaml.safe_load((PROJECT / "examples" / "own_model" / "study.yml").read_text())
    for name, (text, _) in BROKEN.items():
        (folder / f"{name}.py").write_text(text)
        settings["swabs"]["models"][name] = {"python": f"{name}.py"}
        settings["swabs"]["analyses"].append(name)
    settings |= {"compute": {"workers": 1}, "sampler": {"draws": 600}}
    inputs = {"swab_counts": by_status(), "population": POPULATION, "population_shares": SHARES}
    build(settings, ["release_contents"], folder, **inputs).connection.close()
    return folder


@pytest.fixture
def read(folder):
    with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as connection:
        yield lambda sql: connection.sql(sql).df()


def test_only_the_models_with_the_factor_hold_the_truth(read):
    curves = read(f"from results.positivity where {NATIONAL} order by date").groupby("analysis")
    held = {name: (curve.lower.lt(TRUE) & curve.upper.gt(TRUE)).mean() for name, curve in curves}
    assert held["main"] < 0.5
    assert min(held["by_status"], held["mine"]) > 0.8


def test_shares_are_interpolated_and_held_and_an_empty_group_has_no_rows(read):
    groups = read("from results.positivity_by_group where analysis = 'by_status' and level = 'yes'")
    people = groups.set_index(groups.date.dt.day).population
    assert (people.index.min(), people[9], people[15], people[21]) == (4, 3000, 6000, 6000)
    assert groups.estimate.mean() == pytest.approx(0.03, rel=0.05)


def test_regions_by_age_are_reported_only_where_asked(read):
    for table in ("positivity", "growth"):
        crossed = read(f"from results.{table} where region != 'all' and age_group != 'all'")
        assert (set(crossed.analysis), len(crossed)) == ({"by_status"}, 4 * 21)


def test_a_mistake_in_a_file_is_placed_and_costs_no_other_fit(read):
    fits = read("from results.fit_diagnostics").set_index("fit")
    assert [name for name, (_, said) in BROKEN.items() if said not in fits.note[name]] == []
    engines = fits.engine[fits.converged].to_dict()
    assert engines == {"main": "laplace", "by_status": "laplace", "mine": "pymc"}


def test_the_factor_is_found_and_predicts_no_worse(read):
    effects = read("from results.model_parameters where parameter = 'vaccinated_effect'")
    yes = effects[effects.level == "yes"]
    assert list(yes.fit) == ["by_status", "mine"]
    np.testing.assert_allclose(yes.estimate, np.log(0.5) / 2, atol=0.04)
    scores = read("from results.model_comparison").set_index("analysis")
    assert scores.elpd_difference["main"] < -4 * scores.standard_error["main"]
    assert scores.elpd_difference["by_status"] > -2 * scores.standard_error["by_status"] - 1e-9
    assert read("from results.predictive_checks where analysis = 'mine'").is_inside.mean() > 0.85


@pytest.mark.parametrize("name", ["by_status", "mine"])
def test_a_fit_gives_its_pymc_model_and_its_draws_to_arviz(folder, name):
    fit = load_fit(folder, name)
    model, data = fit.model(), fit.to_arviz()
    assert model.named_vars_to_dims["vaccinated_effect"] == ("vaccinated",)
    assert data.posterior["vaccinated_effect"].sel(vaccinated="yes").mean() < -0.3
    assert set(data.posterior) <= set(model.named_vars)
    national = data.posterior["positivity"].sel(series="all, all").stack(sample=["chain", "draw"])
    np.testing.assert_array_equal(national, fit.draws())
    assert data.log_likelihood["n_positive"].sizes["unit"] == 4 * 4


def test_stored_code_is_not_run_once_its_file_has_changed(folder, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    (copy / "my_model.py").write_text("")
    with pytest.raises(EpisurveyError, match="older than its model"):
        load_fit(copy, "mine").model()


def test_the_report_shows_the_groups_and_the_checks(folder, demo, tmp_path):
    copy = shutil.copytree(folder, tmp_path / "copy")
    shutil.copytree(demo / ".episurvey" / "target", copy / ".episurvey" / "target")
    publish(Study(copy), load_settings(copy / "study.yml"), {})
    with opened(copy / "published" / "report.html") as page:
        titles = page.locator("h3").all_inner_texts()
        assert (
            "Worse ("
            in page.locator("tr", has_text="main").filter(has_text="positive").inner_text()
        )
    assert "Mine: testing positive, by vaccinated" in titles
    assert {"By status: testing positive, by region and age", "Raw, modelled and weighted"} <= set(
        titles
    )


def test_counts_that_scatter_too_much_are_said_to(build):
    table = counts(0.05, days=56, tested=4000)
    noise = np.random.default_rng(1).uniform(0.5, 1.5, (8, 1, 4)).repeat(7, axis=1).ravel()
    table["n_positive"] = (table.n_positive * np.roll(noise, 12)).round().astype(int)
    settings = {"swabs": {"analyses": "main"}}
    study = build(settings, ["result_gate"], swab_counts=table, population=POPULATION)
    failed = study.rows("select expectation from quality.expectations where not success")
    assert failed == [("fits_the_data",)]


def test_a_standing_answer_is_carried_and_any_yes_or_no_column_is_an_outcome(build):
    rng, size = np.random.default_rng(1), 12_000
    person = np.arange(size) // 3
    band = np.array(["Low", "None", "High"])[person % 3]
    visits = pd.DataFrame({"participant_id": person, "age": 30, "region": "North", "result": 0})
    visits["visit_date"] = pd.Timestamp("2020-05-01") + pd.to_timedelta(np.arange(size) % 3, "D")
    visits["Income band"] = np.where((visits.index % 3 == 1) & (person > 9), band, "")
    visits["cough"] = np.where(rng.random(size) < 0.1 * (1 + person % 3), "Y", "N")
    settings = {
        "factors": {"income": {"levels": ["Low", "None", "High"], "ordered": True}},
        "inputs": {"visits": {"columns": {"income": "Income band"}}},
        "swabs": {
            "analyses": "coughs",
            "models": {"coughs": {"terms": "income", "outcome": "cough", "report_by": "income"}},
        },
    }
    population = "region,income,population\nNorth,low,1\nNorth,none,1\nNorth,high,8\nNorth,Total,10"
    study = build(settings, ["result_gate"], visits=visits, population=population)
    assert "30 swabs have no income" in study.findings("warning")["factor_missing"]
    whole = study.frame(f"from results.positivity where outcome = 'cough' and {NATIONAL}")
    np.testing.assert_allclose(whole.estimate, 0.27, atol=0.02)
    groups = study.rows("select level, avg(estimate) from results.positivity_by_group group by 1")
    assert dict(groups) == pytest.approx({"Low": 0.1, "None": 0.2, "High": 0.3}, abs=0.02)
    assert not study.rows("from results.headline")


def test_serology_is_poststratified_over_a_declared_factor(build):
    table = pd.DataFrame({"deprivation": [1, 2, 3], "n_positive": [400, 200, 300]})
    table = table.assign(n_negative=[3600, 800, 700], assay="kit", region="North")
    table = table.assign(start_date="2020-06-01", end_date="2020-06-07")
    settings = {
        "factors": {"deprivation": {"levels": ["1", "2", "3"], "ordered": True}},
        "serology": {
            "terms": "deprivation",
            "assays": {"kit": {"sensitivity": 1, "specificity": 1}},
        },
    }
    population = "region,deprivation,population\nNorth,1,100\nNorth,2,100\nNorth,3,200"
    study = build(settings, ["result_gate"], serology_counts=table, population=population)
    whole = (
        f"select estimate from results.seroprevalence_weighted where method = 'mrp' and {NATIONAL}"
    )
    assert study.value(whole) == pytest.approx(0.225, abs=0.005)
    for name in ("by_group", "weighted_by_group"):
        sql = f"select level, estimate from results.seroprevalence_{name} where factor != 'region'"
        assert dict(study.rows(sql)) == pytest.approx({"1": 0.1, "2": 0.2, "3": 0.3}, abs=0.005)


@pytest.mark.parametrize(
    ("change", "finding", "said"),
    [
        ({"population_shares": "factor,level,share"}, "factor_not_in_population", "no vaccinated"),
        ({"swab_counts": counts(0.05)}, "factor_not_in_sample", "none of the swabs"),
        (
            {"swab_counts": by_status().replace("no", "partly")},
            "level_not_in_population",
            "swab_counts.csv, row 86, column vaccinated: 'partly'",
        ),
        ({"population_shares": SHARES.replace("0.4", "0.3")}, "shares_do_not_sum_to_one", "row 4"),
        (
            {"population_shares": "factor,level,share,region\nvaccinated,no,1,North"},
            "people_without_shares",
            "South",
        ),
        (
            {"population_shares": "factor,level,share,age_group\nvaccinated,no,1,0-19"},
            "shares_split_a_band",
            "0-39",
        ),
        (
            {
                "population_shares": "factor,level,share,region\n"
                "vaccinated,no,1,North\nvaccinated,no,1,"
            },
            "shares_overlap",
            "north",
        ),
        (
            {
                "population_shares": "factor,level,share\n"
                + "".join(f"vaccinated,{level},0.0005\n" for level in ["yes", "no", *range(1998)])
            },
            "term_too_large",
            "8,000 levels",
        ),
    ],
)
def test_a_bad_specification_stops_before_any_fit(build, change, finding, said):
    inputs = {"swab_counts": by_status(), "population": POPULATION, "population_shares": SHARES}
    study = build(settings_of(terms=["vaccinated:region:age_group"]), **inputs | change)
    assert study.blocked
    assert said in study.findings("error")[finding]


@pytest.mark.parametrize(
    ("model", "said"),
    [
        ({"terms": ["vacinated:time"]}, "unknown factor 'vacinated'. Did you mean 'vaccinated'"),
        ({"report_by": ["vaccinated"]}, "Add that to `terms`"),
        ({"like": "risk_factors"}, "no built-in curve"),
        ({"priors": {"region": 1}}, "no term 'region'. Did you mean 'region:time'"),
        ({"priors": {"time": {"fixed": 1, "floor": 1}}}, "a fixed SD has no floor"),
        ({"terms": ["vaccinated:"]}, "write the term"),
        ({"python": "absent.py"}, "there is no file"),
        ({"python": "absent.py", "link": "logit"}, "sets its own link"),
        ({"python": "absent.py", "like": "test_adjusted"}, "is not adjusted for the test"),
    ],
)
def test_bad_settings_are_refused_at_once(tmp_path, model, said):
    with pytest.raises(UsageError, match=said):
        validated_settings(Study(write_study(tmp_path, settings_of(**model))))


def test_a_factor_may_be_spelled_in_several_ways_among_its_shares(build):
    shares = SHARES.replace("vaccinated,yes", "Vaccinated.,yes")
    inputs = {"swab_counts": by_status(), "population": POPULATION, "population_shares": shares}
    assert not build(settings_of(terms=["vaccinated"]), **inputs).blocked


def test_priors_link_and_smoothness_reach_the_specification():
    given = {
        "priors": {"time:region": {"exponential": 2, "floor": 0.2}, "time": 0.3},
        "link": "logit",
    }
    settings = Settings(**settings_of(**given, smoothness={"length_scale_days": "learn"}))
    (spec,) = (analysis.spec for analysis in settings.swabs.asked(settings))
    sds = {term.name: (term.sd.floor, term.sd.scale, term.sd.power) for term in spec.effects}
    assert (sds["region:time"], sds["time"]) == ((0.2, 2, 1), (0, 0.3, 2))
    assert (spec.link, spec.smoothness.length_scale_days) == ("logit", None)


def test_shinymrps_example_runs_from_settings_alone(build):
    settings = yaml.safe_load((PROJECT / "examples" / "shinymrp" / "study.yml").read_text())
    for given in settings["inputs"].values():
        given["path"] = str(shared(f"shinymrp/{given['path']}"))
    study = build(settings, ["result_gate"])
    assert study.value("select bool_and(converged) from results.fit_diagnostics")
    races = study.rows("select level, max(population) from results.positivity_by_group group by 1")
    assert (
        dict(races)
        == pd.read_csv(shared("shinymrp/pstrat.csv")).groupby("race").total.sum().to_dict()
    )
