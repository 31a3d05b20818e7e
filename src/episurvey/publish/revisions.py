"""The tables `releases` and `revisions`."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict

import pyarrow as pa
from duckdb import DuckDBPyConnection

from episurvey.publish.dictionary import Entry
from episurvey.publish.history import Release

_TEXT_KEYS = ("analysis", "outcome", "region", "age_group")
_REVISIONS = """
    create table results.revisions (
        release integer, table_name varchar, analysis varchar, outcome varchar, date date,
        region varchar, age_group varchar, detail varchar,
        previous_estimate double, estimate double, change double
    )
"""


def write_releases(connection: DuckDBPyConnection, releases: Sequence[Release]) -> None:
    rows = [
        {
            name: json.dumps(value) if isinstance(value, dict) else value
            for name, value in asdict(each).items()
        }
        for each in releases
    ]
    connection.from_arrow(pa.Table.from_pylist(rows)).select("""
        release::integer as release, published_at::timestamp as published_at,
        data_cutoff::date as data_cutoff, as_of::date as as_of, version, input_hashes, settings
    """).create("releases")


def write_revisions(
    connection: DuckDBPyConnection, dictionary: Mapping[str, Entry], number: int
) -> None:
    """The earlier revisions, and this release's against the database attached as `previous`."""
    connection.execute(_REVISIONS)
    earlier = connection.sql("""
        select table_name, list(column_name) from duckdb_columns()
        where database_name = 'previous' and schema_name = 'main' group by all order by all
    """).fetchall()
    for table, columns in earlier:
        key = dictionary[table].key if table in dictionary else []
        if table == "revisions":
            connection.execute("insert into results.revisions by name from previous.revisions")
        elif key and {*key, "estimate"} <= set(columns):
            shared = [name for name in key if name in (*_TEXT_KEYS, "date")]
            detail = "".join(f", '{name} ' || {name}" for name in key if name not in shared)
            connection.execute(f"""
                insert into results.revisions by name
                select {number} as release, '{table}' as table_name,
                    nullif(concat_ws(', ', null{detail}), '') as detail,
                    before.estimate as previous_estimate, now.estimate,
                    now.estimate - before.estimate as change, {", ".join(shared)}
                from results.{table} as now
                inner join previous.{table} as before using ({", ".join(key)})
                order by {", ".join(key)}
            """)
