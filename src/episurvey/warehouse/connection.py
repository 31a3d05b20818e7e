"""Opening a study's databases for reading."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import duckdb

from episurvey.errors import BusyError, EpisurveyError

# DuckDB would otherwise download an extension when a query names one.
OFFLINE: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}


def connect(path: Path, *, read_only: bool = True) -> duckdb.DuckDBPyConnection:
    try:
        return duckdb.connect(path, read_only=read_only, config=OFFLINE)
    except duckdb.Error as error:
        if "lock" in str(error).lower().replace("block", ""):
            raise BusyError(
                f"{path} is in use. Wait for the running build, or close the program that has it "
                "open, and try again."
            ) from None
        raise EpisurveyError(
            f"{path} cannot be opened ({error}). If it is damaged, delete it and build again."
        ) from None


def records(connection: duckdb.DuckDBPyConnection, sql: str) -> list[dict[str, Any]]:
    relation = connection.sql(sql)
    return [dict(zip(relation.columns, row, strict=True)) for row in relation.fetchall()]


def rows_of(connection: duckdb.DuckDBPyConnection) -> Iterator[tuple[Any, ...]]:
    """The rows of the last statement, a batch at a time."""
    while rows := connection.fetchmany(10_000):
        yield from rows


def literal(text: str) -> str:
    """Text as an SQL constant, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
