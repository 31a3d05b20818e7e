"""Running the project's models in this process, for those who cannot wait for dbt to start.

It renders the same SQL, calls the same Python models, and runs the project's own data tests. A
`ref` builds its model first, so only what is asked for is built. It leaves to dbt the hooks,
contracts, relationship tests, incremental builds and a study's own models.
"""

import re
import runpy
from collections.abc import Callable
from datetime import date
from functools import cache, partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Self

import duckdb
import jinja2
from duckdb import DuckDBPyRelation

from episurvey.catalogue import catalogue
from episurvey.errors import EpisurveyError
from episurvey.graph import Node, nodes
from episurvey.inputs.load import load_study
from episurvey.paths import PROJECT
from episurvey.sources import dbt_project
from episurvey.study import Study
from episurvey.warehouse.absent import absent_sources, declare_absent
from episurvey.warehouse.connection import connect, for_building
from episurvey.warehouse.dbt import GATES
from episurvey.warehouse.validate import validated_settings

_JINJA = jinja2.Environment(extensions=["jinja2.ext.do"])
_SEED_TYPES = ["INTEGER", "DOUBLE", "DATE", "VARCHAR"]


class DirectBuild:
    """Builds models on demand. It also stands in for the `dbt` argument of a Python model."""

    def __init__(self, study: Study, as_of: date | None = None, *, data_docs: bool = False) -> None:
        settings = validated_settings(study)
        self._absent = absent_sources(study, settings)
        config = for_building(settings.compute.memory_limit) | {"checkpoint_threshold": "1GB"}
        self.connection = connect(study.warehouse, read_only=False, config=config)
        self.connection.execute(declare_absent(self._absent))
        self.connection.execute(f"set variable skips_data_docs = {not data_docs}")
        load_study(self.connection, study, settings, as_of, self._absent)
        self._built: set[str] = set()
        self._stack: list[dict[str, Any]] = []  # the configs of the models being rendered
        self._context = self._jinja_context()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.connection.close()

    def ref(self, name: str) -> DuckDBPyRelation:
        return self.connection.sql(f"from {self.build(name)}")

    def build(self, name: str) -> str:
        """The model's relation. Raises `BlockedInputError` or `BlockedResultError` at a gate."""
        node = nodes()[name]
        relation = f"{node.schema}.{node.table}"
        if name not in self._built:
            if node.schema == "results" and node.source in self._absent:
                self.build("empty_results")
            else:
                self._make(node, relation)
                self._test(node, relation)
            self._built.add(name)
        return relation

    def _make(self, node: Node, relation: str) -> None:
        kind, sql = "table", "from returned"
        if node.path.suffix == ".sql":
            columns = {column["name"]: column for column in node.properties.get("columns", [])}
            self._stack.append({"columns": columns})
            sql = _template(node.path).render(self._context)
            if self._stack.pop().get("materialized") in ("view", "ephemeral"):
                kind = "view"
        elif node.path.suffix == ".py":
            rows = runpy.run_path(str(node.path))["model"](self, self.connection)
            self.connection.register("returned", rows)
        else:
            types = node.properties.get("config", {}).get("column_types")
            rows = self.connection.read_csv(
                str(node.path), header=True, dtype=types, auto_type_candidates=_SEED_TYPES
            )
            self.connection.register("returned", rows)
        self.connection.execute(f"create schema if not exists {node.schema}")
        try:
            self.connection.execute(f"create or replace {kind} {relation} as {sql}")
        except duckdb.InvalidInputException:
            if node.name not in GATES:
                raise
            raise GATES[node.name]() from None
        if node.path.suffix != ".sql":
            self.connection.unregister("returned")

    def _test(self, node: Node, relation: str) -> None:
        for test in node.properties.get("data_tests", []):
            ((name, given),) = ({test: {}} if isinstance(test, str) else test).items()
            if macro := self._context.get(f"test_{name}"):
                sql = macro(relation, **given.get("arguments", {}))
                if self.connection.sql(sql).limit(1).fetchall():
                    raise EpisurveyError(f"The build failed the test {name} of {node.name}.")

    def _jinja_context(self) -> dict[str, Any]:
        sources = {
            f"source.episurvey.{spec.source}.{name}": {
                "columns": {
                    key: {"config": {"meta": column}} for key, column in spec.columns.items()
                },
                "config": {
                    "meta": {"declares": spec.declares, "predictors": spec.takes_predictors}
                },
            }
            for name, spec in catalogue().items()
        }
        context: dict[str, Any] = {
            "config": lambda **given: self._stack[-1].update(given) or "",
            "execute": True,
            "graph": {"sources": sources},
            "is_incremental": lambda: False,
            "model": SimpleNamespace(
                get=lambda key, _: self._stack[-1][key], depends_on={"nodes": []}
            ),
            "ref": self.build,
            "return": _return,
            "run_query": lambda sql: self.connection.sql(sql).fetchall(),
            "source": lambda _, table: f"raw.{table}",
            "var": dbt_project()["vars"].get,
        }
        template, names = _macros()
        context |= {name: partial(_call, lambda: module, name) for name in names}
        module: Any = template.make_module(context)
        return context


class _Returned(Exception):
    """Carries the value of dbt's `return` out of a macro, as Jinja has no such statement."""


def _return(value: object) -> None:
    raise _Returned(value)


def _call(module: Callable[[], Any], name: str, /, *arguments: Any, **keywords: Any) -> Any:
    try:
        return getattr(module(), f"defined_{name}")(*arguments, **keywords)
    except _Returned as returned:
        return returned.args[0]


@cache
def _macros() -> tuple[jinja2.Template, list[str]]:
    """All macros as one template, and their names.

    Each is renamed, so that a call from another passes through `_call`, which handles `return`.
    """
    paths = [*PROJECT.glob("macros/**/*.sql"), *PROJECT.glob("tests/generic/*.sql")]
    texts = (path.read_text(encoding="utf-8") for path in paths)
    text = "".join(part for part in texts if "{% materialization" not in part)
    text = text.replace("{% test ", "{% macro test_").replace("{% endtest", "{% endmacro")
    names = re.findall(r"\{% macro (\w+)", text)
    return _JINJA.from_string(text.replace("{% macro ", "{% macro defined_")), names


@cache
def _template(path: Path) -> jinja2.Template:
    return _JINJA.from_string(path.read_text(encoding="utf-8"))
