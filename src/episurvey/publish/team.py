"""Publishing the models of a study's own that are marked `meta: {published: true}`.

Each is run again in a database that holds the published tables and nothing else. So `ref` gives it
a table as the public gets it, and a table named in any other way is not there to be read.
"""

import re
from collections.abc import Mapping
from graphlib import TopologicalSorter
from typing import Any

import duckdb
import pyarrow as pa

from episurvey.errors import UsageError
from episurvey.publish.dictionary import Entry
from episurvey.warehouse.connection import OFFLINE

_NAME = re.compile(r"[a-z][a-z0-9_]{0,30}")  # what a sheet, a file and SQL can all take
_TAKEN = ("contents", "history", "notes", "releases", "revisions")
_KEPT_TYPES = ("varchar", "boolean", "date", "integer", "bigint", "double")
_AS_DOUBLE = ("decimal", "float")
_AS_BIGINT = ("tinyint", "smallint", "hugeint", "utinyint", "usmallint", "uinteger", "ubigint")

Node = dict[str, Any]


def team_tables(
    nodes: Mapping[str, Node], published: Mapping[str, Mapping[str, pa.Table]]
) -> dict[str, tuple[pa.Table, Entry]]:
    """`nodes` are the manifest's, and `published` has the release's tables by schema."""
    marked = {
        key: node
        for key, node in nodes.items()
        if key.startswith("model.team.") and node["config"]["meta"].get("published") is True
    }
    if not marked:
        return {}
    public = {name for tables in published.values() for name in tables}
    for node in marked.values():
        _check(node, marked, public)
    graph = {key: marked.keys() & node["depends_on"]["nodes"] for key, node in marked.items()}
    with duckdb.connect(config=OFFLINE) as connection:
        connection.execute("attach ':memory:' as warehouse; use warehouse; create schema published")
        for schema, tables in published.items():
            connection.execute(f"create schema {schema}")
            for name, table in tables.items():
                connection.from_arrow(table).create(f"{schema}.{name}")
                connection.execute(f"create view published.{name} as from {schema}.{name}")
        connection.execute("set enable_external_access = false; set lock_configuration = true")
        return {
            # The workbook cannot know that a team's estimates are shares.
            marked[key]["name"]: (
                _run(connection, marked[key]),
                Entry.of(marked[key], [], shown_as="ratios"),
            )
            for key in TopologicalSorter(graph).static_order()
        }


def _check(node: Node, marked: Mapping[str, Node], public: set[str]) -> None:
    name = node["name"]
    if node["language"] != "sql" or node["config"]["materialized"] in ("ephemeral", "incremental"):
        raise _refusal(node, "only a table or a view in SQL can be. Make it one")
    if not _NAME.fullmatch(name) or name in (*public, *_TAKEN) or _is_keyword(name):
        raise _refusal(
            node, "its name is taken, or is not 1 to 31 lower-case letters, digits and _. Rename it"
        )
    for key in node["depends_on"]["nodes"]:
        parent = key.split(".")[-1]
        is_ours = key.startswith("model.episurvey.")
        if key not in marked and not (is_ours and parent.removeprefix("published_") in public):
            raise _refusal(node, f"it reads {parent}, which is not published. Read only what is")


def _run(connection: duckdb.DuckDBPyConnection, node: Node) -> pa.Table:
    try:
        connection.execute(f'create schema if not exists "{node["schema"]}"')
        connection.execute(f"create table {node['relation_name']} as (\n{node['compiled_code']}\n)")
        table = connection.sql(f"from {node['relation_name']}")
        columns = [
            duckdb.SQLExpression(f"#{place}").cast(duckdb.dtype(_plain(kind.id))).alias(column)
            for place, (column, kind) in enumerate(zip(table.columns, table.types, strict=True), 1)
        ]
        return table.select(*columns).order("all").to_arrow_table()
    except duckdb.Error as error:
        reason = str(error).splitlines()[0]
        raise _refusal(
            node, f"the published tables alone do not give it ({reason}). Use `ref` on those"
        ) from None


def _plain(kind: str) -> str:
    """A type that the workbook, the CSV files and an old DuckDB all have."""
    if kind in _KEPT_TYPES:
        return kind
    return "double" if kind in _AS_DOUBLE else "bigint" if kind in _AS_BIGINT else "varchar"


def _is_keyword(name: str) -> bool:
    sql = "from duckdb_keywords() where keyword_name = ? and keyword_category != 'unreserved'"
    with duckdb.connect(config=OFFLINE) as connection:
        return bool(connection.execute(sql, [name]).fetchall())


def _refusal(node: Node, reason: str) -> UsageError:
    return UsageError(
        f"{node['original_file_path']} is marked as published, but {reason}, or remove the mark. "
        "Nothing was published."
    )
