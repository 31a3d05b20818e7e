"""Builds a study from the project's compiled models, without dbt's seconds of start-up.

It runs the same SQL and the same Python models as `dbt build`, which other tests run for real.
"""

import json
import runpy
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path

import duckdb
import pandas as pd

from episurvey.paths import PROJECT


class Nodes:
    def __init__(self, built_study):
        manifest = json.loads((built_study / ".episurvey/target/manifest.json").read_text())
        self.all = {k: n for k, n in manifest["nodes"].items() if n["resource_type"] != "operation"}
        self.by_name = {node["name"]: key for key, node in self.all.items()}
        self.seeds = built_study / "seeds.duckdb"

    def parents(self, key):
        return self.all[key]["depends_on"].get("nodes", [])

    def needed_for(self, names):
        """The named nodes with their ancestors and data tests, in an order that can run."""
        needed, queue = set(), [self.by_name[name] for name in names]
        while queue:
            key = queue.pop()
            if key not in needed:
                needed.add(key)
                queue += self.parents(key)
        order = list(TopologicalSorter({k: self.parents(k) for k in sorted(needed)}).static_order())
        tests = [k for k in self.all if k.startswith("test.") and needed >= set(self.parents(k))]
        return [self.all[key] for key in order + tests]


@dataclass
class Built:
    folder: Path
    connection: duckdb.DuckDBPyConnection
    nodes: Nodes
    blocked: bool = False

    def ref(self, name):
        return self.connection.sql(
            f"from {self.nodes.all[self.nodes.by_name[name]]['relation_name']}"
        )

    def frame(self, sql) -> pd.DataFrame:
        return self.connection.sql(sql).df()

    def rows(self, sql):
        return self.connection.sql(sql).fetchall()

    def value(self, sql):
        ((value,),) = self.rows(sql)
        return value

    def findings(self, severity):
        sql = f"select finding, message from quality.findings where severity = '{severity}'"
        return dict(self.rows(sql))

    def summary(self, name):
        sql = f"select * exclude (input) from quality.input_summary where input = '{name}'"
        return self.rows(sql)[0]


def replay(nodes, folder, targets):
    (folder / "inputs").mkdir(exist_ok=True)
    connection = duckdb.connect(folder / "warehouse.duckdb", config={"threads": 1})
    connection.execute(f"attach '{nodes.seeds}' as stored (read_only)")
    connection.execute("set checkpoint_threshold = '1GB'")
    built = Built(folder, connection, nodes)
    for node in nodes.needed_for(targets):
        try:
            _run(built, node)
        except duckdb.InvalidInputException:
            if node["name"] != "input_gate":
                raise
            built.blocked = True
            break
    return built


def _run(built, node):
    connection, sql = built.connection, node.get("compiled_code")
    if node["resource_type"] == "test":
        assert built.rows(sql) == [], node["name"]
        return
    kind = "view" if node["config"]["materialized"] == "view" else "table"
    if node["resource_type"] == "seed":
        sql = f"from stored.{node['name']}"
    elif node["language"] == "python":
        model = runpy.run_path(PROJECT / node["original_file_path"])["model"]
        connection.register("returned", model(built, connection))
        sql = "from returned"
    connection.execute(f"create schema if not exists {node['schema']}")
    connection.execute(f"create or replace {kind} {node['relation_name']} as {sql}")
