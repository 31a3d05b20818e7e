"""A study's own SQL, in one real build of counts. The notebook's fit is held to that build too."""

import copy
import json
import re
import shutil
import subprocess
import sys

import duckdb
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest

from episurvey import EpisurveyError, fit_counts, load_fit
from episurvey.errors import UsageError
from episurvey.graph import nodes
from episurvey.paths import PROJECT
from episurvey.publish.release import publish
from episurvey.publish.team import team_tables
from episurvey.settings import Settings
from episurvey.study import Study
from episurvey.warehouse import dbt
from tests.support.studies import POPULATION, counts, episurvey, write_study

MODELS = {
    "latest.sql": """
        select region, estimate, n_tested, 2::hugeint as "=1+1", [1] as listed
        from {{ ref('positivity') }} where age_group = 'all' qualify date = max(date) over ()
    """,
    "highest.sql": """
        {{ config(materialized='view', meta={'published': true}) }}
        select max(estimate) as estimate from {{ ref('latest') }}
    """,
    "private.sql": """
        {{ config(
            materialized='replaced_table',
            pre_hook="create or replace table team.hooks as select 'before' as ran",
            post_hook="insert into team.hooks select 'after ' || n_cells from {{ this }}",
        ) }}
        select count(*) as n_cells from {{ ref('int_swab_cells') }}
    """,
    "_models.yml": """
models:
  - name: latest
    description: Each region's last day.
    config: {meta: {published: true}}
    data_tests:
      - unique_key: {arguments: {columns: [region]}}
    columns:
      - {name: estimate, description: The share testing positive.}
  - name: private
    config: {contract: {enforced: true}}
    columns:
      - {name: n_cells, data_type: bigint, constraints: [{type: not_null}]}
""",
}
MANUAL = re.findall(r"```\w+ model\n(.*?)```", (PROJECT / "docs" / "your-sql.md").read_text(), re.S)
MODELS |= dict(zip(["above_national.sql", "_manual.yml"], MANUAL, strict=True))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("team") / "our study"
    episurvey("init", folder)
    write_study(
        folder, {"swabs": {"analyses": ["main"]}}, swab_counts=counts(0.05), population=POPULATION
    )
    (folder / "models").mkdir()
    for name, text in MODELS.items():
        (folder / "models" / name).write_text(text)
    built = dbt.build(Study(folder), [], print, to_publish=True)
    (folder / "built.json").write_text(json.dumps(list(built)))
    publish(Study(folder), Settings(), {})
    return folder


def rows(path, sql):
    with duckdb.connect(path.resolve(), read_only=True) as connection:
        return connection.sql(sql).fetchall()


def test_the_models_and_their_tests_join_the_graph_and_stay_as_written(folder):
    built = json.loads((folder / "built.json").read_text())
    assert {"latest", "highest", "private", "unique_key_latest_region"} <= set(built)
    assert {path.name: path.read_text() for path in (folder / "models").iterdir()} == MODELS


def test_no_model_of_an_absent_source_runs(folder):
    built = [nodes().get(name) for name in json.loads((folder / "built.json").read_text())]
    assert {node.source for node in built if node and node.schema != "published"} == {None, "swabs"}
    assert rows(
        folder / "warehouse.duckdb", "select count(estimate) from results.app_incidence"
    ) == [(0,)]


def test_only_marked_models_are_published_and_they_read_the_published_tables(folder):
    sql = "select region, estimate, n_tested from {}latest order by all"
    inside = rows(folder / "warehouse.duckdb", sql.format("team."))
    database = folder / "published" / "results.duckdb"
    assert [row[2] for row in inside] == [800, 800, 1600]
    assert rows(database, sql.format("")) == [(*row[:2], None) for row in inside]
    assert rows(database, "from results.highest") == [(max(row[1] for row in inside),)]
    assert len(rows(database, "from results.above_national where ratio between 0.8 and 1.25")) == 42
    assert not rows(database, "from duckdb_tables() where table_name in ('private', 'hooks')")
    assert list(pd.read_csv(folder / "published" / "csv" / "latest.csv"))[3] == "'=1+1"
    book = openpyxl.load_workbook(folder / "published" / "results.xlsx")
    assert book["latest"]["D1"].data_type == "s"
    assert ("latest", "estimate", "The share testing positive.") in book["Notes"].values


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"depends_on": {"nodes": ["model.team.private"]}}, "reads private, which is not"),
        ({"depends_on": {"nodes": ["model.episurvey.int_visits"]}}, "reads int_visits, which is"),
        ({"depends_on": {"nodes": ["source.episurvey.swabs.visits"]}}, "reads visits, which is"),
        ({"compiled_code": "from intermediate.int_swab_cells"}, "tables alone do not give it"),
        ({"compiled_code": "from read_csv('{folder}/inputs/swab_counts.csv')"}, "alone do not"),
        ({"name": "positivity"}, "its name is taken"),
        ({"name": "select"}, "its name is taken"),
        ({"language": "python"}, "only a table or a view in SQL"),
    ],
)
def test_a_marked_model_that_could_disclose_or_clash_is_refused(folder, change, message):
    manifest = json.loads((folder / ".episurvey/target/manifest.json").read_text())
    node = copy.deepcopy(manifest["nodes"]["model.team.latest"]) | change
    node["compiled_code"] = node["compiled_code"].replace("{folder}", str(folder))
    with pytest.raises(UsageError, match=rf"models/latest\.sql is marked .*{message}"):
        team_tables({"model.team.latest": node}, {"results": {"positivity": pa.table({"a": [1]})}})


def test_the_projects_materialisation_runs_hooks_and_enforces_contracts(folder, tmp_path):
    assert rows(folder / "warehouse.duckdb", "from team.hooks order by all") == [
        ("after 84",),
        ("before",),
    ]
    study = shutil.copytree(folder, tmp_path / "study")
    path = study / "models" / "private.sql"
    path.write_text(path.read_text().replace("count(*)", "'many'"))
    assert "data type mismatch" in episurvey("build", study, "-s", "private", status=1).stderr
    assert rows(study / "warehouse.duckdb", "from team.private") == [(84,)]


NOTEBOOK = """
import pickle, sys
import pandas as pd, episurvey
frames = [pd.read_csv(f"{sys.argv[1]}/inputs/{name}.csv") for name in ("swab_counts", "population")]
def refuse(event, arguments):
    assert event != "subprocess.Popen" or "episurvey" not in str(arguments[1]), arguments
sys.addaudithook(refuse)
pickle.dump(episurvey.fit_counts(*frames), open(sys.argv[2], "wb"))
assert "dbt" not in sys.modules
"""


def test_a_notebook_gets_the_builds_numbers_without_dbt(folder, tmp_path):
    subprocess.run([sys.executable, "-c", NOTEBOOK, folder, tmp_path / "fit"], check=True)
    quick, built = pd.read_pickle(tmp_path / "fit"), load_fit(folder)
    pd.testing.assert_frame_equal(quick.positivity, built.positivity, check_exact=True)
    pd.testing.assert_frame_equal(quick.growth, built.growth, check_exact=True)
    assert quick.warnings == built.warnings


def test_a_notebook_gets_the_builds_findings_and_expectations():
    table = counts(0.9, regions=["London"]).drop(columns="age_group")
    assert any(
        "Over 80% of swabs are positive" in warning for warning in fit_counts(table).warnings
    )
    with pytest.raises(EpisurveyError, match="row 2, column n_positive: '999' is more than"):
        fit_counts(table.assign(n_positive=999))
