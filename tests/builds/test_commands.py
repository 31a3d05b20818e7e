"""The commands and a bare `dbt build`, as users run them."""

import io
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from episurvey import EpisurveyError, fit_counts, load_fit
from episurvey.paths import PROJECT
from episurvey.settings import load_settings
from episurvey.study import Study
from episurvey.warehouse.reuse import CheckedInputs
from tests.support.studies import POPULATION, counts, episurvey, write_study

POSITIVITY = "from results.positivity order by all"


def rows(study, sql):
    return json.loads(episurvey("query", study, sql, "--format", "json").stdout)


def test_a_build_shows_progress_and_the_headline(demo):
    printed = (demo / "printed.txt").read_text()
    for part in ("Fit paper: sampling", "Fit paper: converged", "2020-11-01", "simulated data"):
        assert part in printed
    assert "Other overall estimates, simulated data" in printed


def test_every_day_and_margin_is_estimated(demo):
    sql = """
        select analysis, count(*) as n, count(distinct date) as days, typeof(min(date)) as type,
            max(population) as people, sum(n_tested) filter (region = age_group) as swabs
        from results.positivity group by all order by all
    """
    used = rows(demo, "select n_used from quality.input_summary where input = 'visits'")[0]
    # England's 56,286,961 residents, less those under two.
    expected = {"n": 190 * 17, "days": 190, "type": "DATE", "people": 55_024_047}
    assert rows(demo, sql) == [
        {"analysis": name, **expected, "swabs": used["n_used"]} for name in ("main", "paper")
    ]


def test_the_autumn_rise_is_seen(demo):
    sql = (
        "from results.growth where analysis = 'main' and region = age_group and date = '2020-09-25'"
    )
    (growth,) = rows(demo, sql)
    assert growth["probability_increasing"] > 0.95
    assert growth["doubling_days"] == pytest.approx(np.log(2) / growth["estimate"])


def test_only_main_has_a_design_effect(demo):
    fits = {row["fit"]: row for row in rows(demo, "from results.fit_diagnostics")}
    assert fits["paper"]["design_effect"] == 1
    assert 1.5 < fits["main"]["design_effect"] < 3
    assert all(fit["converged"] and not fit["reused"] for fit in fits.values())
    with np.load(demo / "fits" / fits["main"]["folder"] / "draws.npz") as draws:
        assert draws["positivity"].shape == (17, 190, 1000)


def test_bare_dbt_passes_its_unit_tests_and_gives_the_same_numbers(demo, demo_copy):
    shutil.rmtree(demo_copy / "fits" / "main")
    (demo_copy / "warehouse.duckdb").unlink()
    paths = {f"DBT_{name}_PATH": str(demo_copy / name) for name in ("TARGET", "LOG")}
    done = subprocess.run(
        [Path(sys.executable).with_name("dbt"), "build"],
        cwd=PROJECT,
        env={**os.environ, **paths, "EPISURVEY_STUDY": str(demo_copy)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout[-3000:]
    assert "unit tests" in done.stdout
    assert rows(demo_copy, POSITIVITY) == rows(demo, POSITIVITY)
    reused = {row["fit"]: row["reused"] for row in rows(demo_copy, "from results.fit_diagnostics")}
    assert (reused["main"], reused["paper"]) == (False, True)


def test_a_backtest_prints_its_progress_and_scores(tmp_path):
    settings = {"swabs": {"analyses": "main"}}
    write_study(tmp_path, settings, swab_counts=counts(0.05, days=42), population=POPULATION)
    printed = episurvey("backtest", tmp_path, "--from", "2020-05-20", "--every", 60).stdout
    assert "Fit main as of 2020-05-20: converged" in printed
    assert "flat baseline's" in printed
    assert len(rows(tmp_path, "from results.backtest_scores")) == 3 * 15
    assert not (tmp_path / "published").exists()


def test_bad_input_is_explained_and_leaves_the_results(demo, demo_copy):
    (demo_copy / "inputs" / "visits.csv").write_text(
        "visit_date,age,region,result\n2020-05-01,30,London,negative\n"
        "2020-05-01,30,Wales,negative\n"
    )
    done = episurvey("build", demo_copy, status=1)
    assert "visits.csv, row 3, column region: 'Wales' is not a region" in done.stderr
    assert "Note:" not in done.stdout
    for sql in (POSITIVITY, "from results.observed_weekly order by all"):
        assert rows(demo_copy, sql) == rows(demo, sql)


def test_a_new_study_builds_to_empty_results(tmp_path):
    episurvey("init", tmp_path / "new")
    assert "swab results are empty" in episurvey("build", tmp_path / "new").stdout
    assert rows(tmp_path / "new", POSITIVITY) == []
    assert "already holds a study" in episurvey("init", tmp_path / "new", status=2).stderr


def test_bad_usage_exits_with_2(tmp_path):
    assert "is not a study" in episurvey("build", tmp_path / "absent", status=2).stderr
    (tmp_path / "study.yml").write_text("sead: 1")
    assert "Did you mean 'seed'?" in episurvey("build", tmp_path, status=2).stderr


def test_query_only_reads_and_keeps_text_as_text(demo, tmp_path):
    episurvey("query", demo, "drop table results.growth", status=2)
    episurvey("query", demo, f"copy (select 1) to '{tmp_path}/x.csv'", status=2)
    assert "nothing" in episurvey("query", demo, "from results.nothing", status=1).stderr
    sql = "select '=1+1' as a, -1 as b"
    assert episurvey("query", demo, sql, "--format", "csv").stdout == "a,b\n'=1+1,-1\n"
    assert "\\x1b" in episurvey("query", demo, "select chr(27)").stdout


def test_check_fits_nothing_and_writes_data_docs_that_stay_offline(demo_copy):
    shutil.rmtree(demo_copy / "fits")
    assert "The inputs can be built" in episurvey("check", demo_copy).stdout
    assert not (demo_copy / "fits").exists()
    assert "tables are reused" in episurvey("check", demo_copy).stdout
    checked = CheckedInputs(Study(demo_copy), load_settings(demo_copy / "study.yml"), None)
    assert checked.are_current()
    (demo_copy / "inputs" / "areas.csv").touch()
    assert not CheckedInputs(
        Study(demo_copy), load_settings(demo_copy / "study.yml"), None
    ).are_current()
    page = (demo_copy / "data_docs" / "visits.html").read_text()
    assert "void_rate" in page
    assert not re.search(r"<(script|link|img)\b", page)


def test_every_model_and_result_column_is_described_and_checked(demo, manifest):
    models = [node for node in manifest["nodes"].values() if node["resource_type"] == "model"]
    assert [node["name"] for node in models if not node["description"]] == []
    results = [node for node in models if node["schema"] == "results"]
    assert all(node["config"]["contract"]["enforced"] for node in results)
    assert all(column["description"] for node in results for column in node["columns"].values())
    checked = {row["suite"] for row in rows(demo, "from intermediate.int_checked_results")}
    assert checked == {node["name"] for node in results}


def test_a_notebook_fits_a_data_frame_and_reaches_the_draws():
    fit = fit_counts(counts(0.05), pd.read_csv(io.StringIO(POPULATION)))
    north = fit.positivity.query("region == 'North'").set_index("date")
    assert fit.diagnostics["converged"]
    assert fit.draws("North").shape == (21, 1000)
    np.testing.assert_allclose(fit.draws("North").median(axis=1), north.estimate, rtol=0.01)
    with pytest.raises(EpisurveyError, match="no series"):
        fit.draws("East")


def test_a_notebook_opens_a_studys_fit(demo):
    assert set(load_fit(demo, "paper").growth.analysis) == {"paper"}
    with pytest.raises(EpisurveyError, match="Did you mean 'main'"):
        load_fit(demo, "mian")


def test_a_notebook_is_told_when_the_fits_were_deleted(demo_copy):
    shutil.rmtree(demo_copy / "fits")
    with pytest.raises(EpisurveyError, match="Run `episurvey build`"):
        load_fit(demo_copy)


def test_help_and_query_import_nothing_heavy(demo):
    for arguments in (["--help"], ["query", demo, "from results.headline"]):
        done = episurvey(*arguments, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
        imported = set(re.findall(r"\| +(\w+)$", done.stderr, re.M))
        assert "click" in imported
        assert not imported & {"numpy", "pandas", "pydantic", "dbt"}
