"""The last release as it was published, for the next one's revisions."""

import csv
import filecmp
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from episurvey.publish.spreadsheets import table_sizes, write_csv
from episurvey.warehouse.connection import connect
from episurvey.warehouse.released import DATABASE, original, snapshot


@contextmanager
def as_published(published: Path) -> Iterator[Path]:
    """A database that no other program has open, and that holds nothing written since.

    Of a release with no original, the estimates are taken from the CSV files.
    """
    has_original = original(published).exists()
    with snapshot(original(published) if has_original else published / DATABASE) as copy:
        if not has_original:
            with connect(copy, read_only=False) as connection:
                for path in sorted(published.glob("csv/*.csv")):
                    _restore(connection, path, copy.with_suffix(".csv"))
        yield copy


def _restore(connection: duckdb.DuckDBPyConnection, path: Path, scratch: Path) -> None:
    """The file replaces its table, unless it is not as we write them: Excel may have saved it."""
    with path.open(encoding="utf-8", errors="replace") as file:
        header = next(csv.reader(file), [])
    name = path.stem
    if "estimate" not in header or not all(word.isidentifier() for word in (name, *header)):
        return
    types = {}
    if name in table_sizes(connection):
        table = connection.table(name)
        types = {
            column: str(kind)
            for column, kind in zip(table.columns, table.types, strict=True)
            if column in header
        }
    with suppress(duckdb.DataError, duckdb.ProgrammingError):
        rows = connection.read_csv(
            str(path), header=True, sep=",", quotechar='"', dtype=types or None
        )
        columns = [
            rf"""regexp_replace("{column}", '^''([=+\-@\t\r])', '\1') as "{column}" """
            if str(kind) == "VARCHAR"
            else f'"{column}"'
            for column, kind in zip(rows.columns, rows.types, strict=True)
        ]
        rows.select(", ".join(columns)).create("restored")
        write_csv(connection, "restored", scratch)
        filecmp.clear_cache()
        if filecmp.cmp(scratch, path, shallow=False):
            connection.execute(f'create or replace table "{name}" as from restored')
    connection.execute("drop table if exists restored")
