"""Disclosure control: applying every source's rules, and withholding what has none."""

from collections.abc import Mapping, Sequence

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from episurvey.publish import overview
from episurvey.publish.draft import Columns, Draft, Rules
from episurvey.sources import parts

SOURCES: tuple[Rules, ...] = (overview.RULES, *parts("disclosure", "RULES").values())


def control(
    tables: Mapping[str, pa.Table], min_count: int, sources: Sequence[Rules] = SOURCES
) -> dict[str, pa.Table]:
    """The tables as they may be published. With a `min_count` of 1, no rule has work to do."""
    draft = Draft(tables, min_count)
    if min_count > 1:
        for source in sources:
            for rule in source.counts:
                rule(draft)
        draft.ledger.suppress()
        for source in sources:
            for rule in source.figures:
                rule(draft)
    columns = declared(sources)
    return {
        name: _withhold(table, columns.get(name, Columns()))
        for name, table in draft.tables().items()
    }


def control_in_one_table(
    connection: DuckDBPyConnection, tables: Mapping[str, DuckDBPyRelation], min_count: int
) -> DuckDBPyRelation:
    """`control` for a dbt model, which can return only one table.

    Each row is a struct, in the column named after its `table_name`.
    """
    exact = {name: table.order("all").to_arrow_table() for name, table in tables.items()}
    selects = []
    for name, table in control(exact, min_count).items():
        connection.register(f"controlled_{name}", table)
        selects.append(f"select '{name}' as table_name, t as {name} from controlled_{name} as t")
    return connection.sql(" union all by name ".join(selects))


def declared(sources: Sequence[Rules] = SOURCES) -> dict[str, Columns]:
    """Every source's declared columns, by table."""
    return {name: columns for source in sources for name, columns in source.columns.items()}


def _withhold(table: pa.Table, columns: Columns) -> pa.Table:
    """Empties the withheld columns, and any column of numbers that is not declared."""
    allowed = f"{columns.free} {columns.ruled}".split()
    labels = (pa.string(), pa.large_string(), pa.bool_(), pa.date32())
    for position, field in enumerate(table.schema):
        is_allowed = field.name in allowed or field.type in labels
        if field.name in columns.withheld.split() or not is_allowed:
            table = table.set_column(position, field, pa.nulls(len(table), field.type))
    return table
