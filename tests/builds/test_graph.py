"""The project as a dbt engineer meets it: lineage, staging, selectors, and absent sources."""

import json
import subprocess
import sys

import duckdb
import pytest
from dbt.contracts.graph.manifest import Manifest
from dbt.parser.manifest import extended_mashumuro_decoder

from episurvey.catalogue import catalogue
from episurvey.graph import nodes, results
from episurvey.paths import PROJECT
from episurvey.sources import source_names
from episurvey.study import Study
from episurvey.warehouse import dbt, direct
from tests.support.studies import counts

TYPES = {"date": "DATE", "timestamp": "DATE", "integer": "BIGINT", "age": "INTEGER"}
TYPES |= {"number": "DOUBLE", "size": "DOUBLE", "boolean": "BOOLEAN"}


def ancestors(manifest, key):
    found, queue = set(), [key]
    while queue:
        new = set(manifest["parent_map"][queue.pop()]) - found
        found |= new
        queue += new
    return found


@pytest.mark.parametrize("exposure", ["report", "workbook", "csv_files", "results_database"])
def test_every_input_and_model_leads_to_what_is_published(manifest, exposure):
    upstream = ancestors(manifest, f"exposure.episurvey.{exposure}")
    models = {key for key in manifest["nodes"] if key.startswith("model.")}
    assert {source["name"] for source in manifest["sources"].values()} >= catalogue().keys()
    assert upstream >= manifest["sources"].keys() | models
    assert upstream >= {f"model.episurvey.published_{name}" for name in results()}


def test_dbt_can_reuse_its_parse(demo):
    saved = (demo / ".episurvey/target/partial_parse.msgpack").read_bytes()
    assert Manifest.from_msgpack(saved, decoder=extended_mashumuro_decoder).nodes


def test_nothing_is_published_before_the_results_pass_their_gate(manifest):
    layer = [key for key, node in manifest["nodes"].items() if node["schema"] == "published"]
    assert len(layer) > len(results())
    assert all("model.episurvey.result_gate" in ancestors(manifest, key) for key in layer)


def test_the_project_is_read_as_dbt_reads_it(manifest):
    theirs = {
        node["name"]: (node["schema"], node["alias"])
        for node in manifest["nodes"].values()
        if node["resource_type"] in ("model", "seed")
    }
    assert {name: (node.schema, node.table) for name, node in nodes().items()} == theirs


@pytest.mark.parametrize("name", catalogue())
def test_staging_types_and_checks_every_column_of_its_source(demo, name):
    columns, sql = catalogue()[name].columns, nodes()[f"stg_{name}"].path.read_text()
    with duckdb.connect(demo / "warehouse.duckdb", read_only=True) as connection:
        staged = connection.table(f"staging.stg_{name}")
        types = dict(zip(staged.columns, map(str, staged.types), strict=True))
    for column, declared in columns.items():
        assert types[column] == TYPES.get(declared.type, "VARCHAR")
        if declared.type != "id" or declared.needs_value:
            assert f"'{column}': '{'needed_id' if declared.type == 'id' else declared.type}'" in sql


LIST = """
import json, sys
from dbt.cli.main import dbtRunner
runner = dbtRunner(dbtRunner().invoke(["parse", "-q"]).result)
flags = ["--log-level", "none", "--resource-type", "model", "--output", "name"]
found = {name: runner.invoke(["ls", *flags, "--selector", name]).result for name in sys.argv[2:]}
open(sys.argv[1], "w").write(json.dumps(found))
"""


def test_each_source_and_stage_has_a_selector(demo_copy):
    stages = ["staging", "check", "fits", "results", "published"]
    command = [sys.executable, "-c", LIST, "listed.json", *source_names(), *stages]
    subprocess.run(command, env=dbt._environment(Study(demo_copy)), cwd=demo_copy, check=True)
    listed = json.loads((demo_copy / "listed.json").read_text())
    models = [node for node in nodes().values() if node.schema != "seeds"]
    for source in source_names():
        assert set(listed[source]) >= {
            node.name for node in results().values() if node.source == source
        }
        assert {nodes()[name].source for name in listed[source] if name in results()} == {source}
    for stage in ("staging", "fits", "published"):
        assert set(listed[stage]) == {node.name for node in models if node.schema == stage}
    assert "input_gate" in listed["check"]
    assert not {nodes()[name].schema for name in listed["check"]} & {"fits", "results"}
    assert set(listed["results"]) >= results().keys()


def test_leaving_out_the_absent_sources_changes_no_result(build, monkeypatch):
    def tables(study):
        public = [node for node in nodes().values() if node.schema in ("results", "quality")]
        found = {node.name: study.connection.table(f"{node.schema}.{node.name}") for node in public}
        return {
            name: (table.columns, table.types, table.order("all").fetchall())
            for name, table in found.items()
        }

    quick = build(None, ["result_gate"])
    assert not quick.rows("from duckdb_tables() where table_name like '%visit_rows'")
    monkeypatch.setattr(direct, "absent_sources", lambda *_: [])
    assert tables(quick) == tables(build(None, ["result_gate"]))


def test_a_source_whose_files_are_taken_away_leaves_no_rows(build, tmp_path):
    phe = (PROJECT / "seeds" / "serology" / "phe_serology_counts.csv").read_text()
    first = build(
        None,
        ["seroprevalence"],
        tmp_path,
        serology_counts=phe,
        swab_counts=counts(0.1)[["date", "n_tested", "n_positive"]],
    )
    n_rows = first.value("select count(*) from results.seroprevalence")
    first.connection.close()
    (tmp_path / "inputs" / "serology_counts.csv").unlink()
    blocked = build(None, ["seroprevalence"], tmp_path, swab_counts="date\n2020-05-01")
    assert blocked.blocked
    assert blocked.value("select count(*) from results.seroprevalence") == n_rows > 0
    assert not blocked.rows("from duckdb_tables() where table_name like '%serology_count_rows'")
    blocked.connection.close()
    (tmp_path / "inputs" / "swab_counts.csv").unlink()
    assert not build(None, ["seroprevalence"], tmp_path).rows("from results.seroprevalence")
