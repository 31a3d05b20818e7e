"""Telling the user what a failure means, from its type and from the state of the disk."""

import errno
import os
import shutil
from pathlib import Path

import duckdb

from episurvey.errors import EpisurveyError

# DuckDB raises these when a write fails, and keeps no error number.
_WRITE_FAULTS = (duckdb.IOException, duckdb.FatalException, duckdb.TransactionException)
_NEARLY_FULL_BYTES = 2**24


def explain(error: BaseException, folder: Path) -> str | None:
    """The cause and remedy of a failure in `folder`. None for any that the user cannot mend."""
    if isinstance(error, EpisurveyError):
        return str(error)
    if isinstance(error, duckdb.OutOfMemoryException):
        # It moves to the disk what memory cannot hold.
        return full_disk(folder) or (
            "DuckDB ran out of memory. Raise compute.memory_limit in study.yml."
        )
    if isinstance(error, MemoryError):
        return "The machine ran out of memory. Close other programs, or use a larger one."
    if isinstance(error, _WRITE_FAULTS):
        return full_disk(folder) or (
            f"{error}\nCheck that {folder} can be written to and that its disk has room."
        )
    if isinstance(error, OSError):
        place = os.fsdecode(error.filename) if isinstance(error.filename, str | Path) else None
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            return _make_room(place or folder)
        return f"{place}: {error.strerror}" if place else str(error)
    return None


def full_disk(folder: Path) -> str | None:
    """The remedy, where the disk that holds `folder` has next to no room."""
    try:
        return _make_room(folder) if shutil.disk_usage(folder).free < _NEARLY_FULL_BYTES else None
    except OSError:
        return None


def _make_room(place: Path | str) -> str:
    return f"The disk is full. Make room beside {place}, and run this again."
