"""Opening a study's databases, and reading rows from them."""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import duckdb

from episurvey.errors import BusyError, DiskFullError, EpisurveyError
from episurvey.study import Study
from episurvey.warehouse.faults import full_disk

# DuckDB would otherwise download an extension when a query names one.
OFFLINE: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}


def for_building(memory_limit: str) -> dict[str, Any]:
    """DuckDB's settings for a connection that builds the warehouse."""
    return OFFLINE | {
        "memory_limit": memory_limit,
        "preserve_insertion_order": False,
        # DuckDB would try each of these on every block, and seldom choose it.
        "disabled_compression_methods": "fsst,zstd,alp,alprd",
    }


def connect(
    path: Path, *, read_only: bool = True, config: Mapping[str, Any] | None = None
) -> duckdb.DuckDBPyConnection:
    for _ in range(2):  # a program may let go between the attempt and the test of its lock
        try:
            return duckdb.connect(path, read_only=read_only, config={**OFFLINE, **(config or {})})
        except (duckdb.ConnectionException, duckdb.ResourceInUseException):
            raise BusyError(
                f"{path} is in use by another connection of this program. Close that connection, "
                "and try again."
            ) from None
        except duckdb.Error as error:
            failure = error
        if _is_locked(path):
            raise BusyError(
                f"{path} is in use. Wait for the running build, or close the program that has it "
                "open, and try again."
            )
    if not read_only and (remedy := full_disk(path.parent)):
        raise DiskFullError(remedy)
    raise EpisurveyError(f"{path} cannot be opened ({failure}). {_remedy(path, read_only)}")


def _is_locked(path: Path) -> bool:
    """DuckDB raises one type for a locked file and a damaged one, so the system is asked."""
    try:
        import fcntl
    except ImportError:
        return _refuses_sharing(path)
    for mode, kind in (("r+b", fcntl.LOCK_EX), ("rb", fcntl.LOCK_SH)):
        with suppress(OSError), path.open(mode) as file:
            try:
                fcntl.lockf(file, kind | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                return True
            return False
    return False


def _refuses_sharing(path: Path) -> bool:
    """On Windows, a file that is in use cannot be opened, though its permissions allow that."""
    try:
        path.open("r+b").close()
    except OSError as error:
        return isinstance(error, PermissionError) and os.access(path, os.R_OK | os.W_OK)
    return False


def _remedy(path: Path, read_only: bool) -> str:
    if not os.access(path, os.R_OK if read_only else os.R_OK | os.W_OK):
        return "Check that it is there, and that its permissions and its disk allow this."
    if path.name == Study(path.parent).warehouse.name:
        return "No program has it open. If it is damaged, delete it and build again."
    return "If it is damaged, restore its release from a backup."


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
