"""The tables `releases` and `revisions`."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict

import pyarrow as pa
from duckdb import DuckDBPyConnection

from episurvey.publish.dictionary import Entry
from episurvey.publish.disclosure import declared
from episurvey.publish.draft import LIMITS
from episurvey.publish.history import Release

_TEXT_KEYS = ("analysis", "outcome", "region", "age_group")
_REVISIONS = """
    create table results.revisions (
        release integer, table_name varchar, analysis varchar, outcome varchar, date date,
        region varchar, age_group varchar, detail varchar,
        previous_estimate double, estimate double, change double, rounded_to double
    )
"""
# One case moves an estimate by about its variance over its distance from the end of its range.
# This is the first of 1, 2 and 5 times a power of ten that covers `min_count` of them.
_STEP = """(
    select min(digit * pow(10, floor(log10(least_step)))) from (
        select unnest([1, 2, 5, 10]) as digit, nullif({min_count} * pow((upper - lower) / 3.92, 2)
            / nullif(greatest(
                if(upper <= 1, least(estimate, 1 - estimate), estimate), (upper - lower) / 3.92
            ), 0), 0) as least_step
    ) where digit * pow(10, floor(log10(least_step))) >= least_step
)"""


def write_releases(connection: DuckDBPyConnection, releases: Sequence[Release]) -> None:
    rows = [
        {
            name: json.dumps(value) if isinstance(value, dict) else value
            for name, value in asdict(release).items()
        }
        for release in releases
    ]
    connection.from_arrow(pa.Table.from_pylist(rows)).select("""
        release::integer as release, published_at::timestamp as published_at,
        data_cutoff::date as data_cutoff, as_of::date as as_of, version, input_hashes, settings
    """).create("releases")


def write_revisions(
    connection: DuckDBPyConnection, dictionary: Mapping[str, Entry], number: int, min_count: int
) -> None:
    """The earlier revisions, and this release's against the database attached as `previous`.

    Where an estimate is a function of counts, two exact ones would count the rows that came between
    them, and the earlier release may have hidden less. So those are rounded.
    """
    connection.execute(_REVISIONS)
    exact = [name for name, rules in declared().items() if "estimate" in rules.free.split()]
    earlier = connection.sql("""
        select table_name, list(column_name) from duckdb_columns()
        where database_name = 'previous' and schema_name = 'main' group by all order by all
    """).fetchall()
    for table, columns in earlier:
        key = dictionary[table].key if table in dictionary else []
        if table == "revisions":
            is_rounded = "rounded_to is not null" if "rounded_to" in columns else "false"
            connection.execute(
                "insert into results.revisions by name from previous.revisions "
                f"where {min_count == 1} or {is_rounded} or list_contains(?, table_name)",
                [exact],
            )
        elif key and set(LIMITS) <= set(columns):
            _compare(connection, table, key, columns, number, 1 if table in exact else min_count)


def _compare(
    connection: DuckDBPyConnection,
    table: str,
    key: list[str],
    had: list[str],
    number: int,
    min_count: int,
) -> None:
    """Adds one table's revisions. `had` are its earlier columns: a key not among them was null."""
    same = (
        f"now.{name} is not distinct from {f'before.{name}' if name in had else 'null'}"
        for name in key
    )
    shared = [name for name in key if name in (*_TEXT_KEYS, "date")]
    detail = "".join(f", '{name} ' || now.{name}" for name in key if name not in shared)
    step = _STEP.format(min_count=min_count) if min_count > 1 else "null::double"
    before, now = (
        f"coalesce(round(round({side}.estimate / rounded_to) * rounded_to, 14), {side}.estimate)"
        for side in ("before", "now")
    )
    connection.execute(f"""
        insert into results.revisions by name
        select {number} as release, '{table}' as table_name,
            nullif(concat_ws(', ', null{detail}), '') as detail,
            {before} as previous_estimate, {now} as estimate, {now} - {before} as change,
            rounded_to, {", ".join(f"now.{name}" for name in shared)}
        from (select *, {step} as rounded_to from results.{table}) as now
        inner join previous.{table} as before on {" and ".join(same)}
        where now.estimate is not null and ({min_count == 1} or rounded_to is not null)
        order by {", ".join(f"now.{name}" for name in key)}
    """)
