"""Choosing the reader for a file, by its extension."""

import csv
import zipfile
import zlib
from pathlib import Path

import fastexcel
import pyarrow as pa

from episurvey.errors import InputError
from episurvey.inputs import limits
from episurvey.inputs.delimited import read_delimited
from episurvey.inputs.grid import Grid
from episurvey.inputs.header import Layout
from episurvey.inputs.locate import SUFFIXES
from episurvey.inputs.ons_workbook import read_ons_workbook
from episurvey.inputs.parquet import read_parquet
from episurvey.inputs.workbook import Workbook, read_workbook

# What the readers' libraries raise for a damaged file.
DAMAGED = (
    EOFError,
    OSError,
    csv.Error,
    fastexcel.FastExcelError,
    pa.ArrowException,
    zipfile.BadZipFile,
    zlib.error,
)
UNREADABLE = (InputError, UnicodeError, *DAMAGED)


def read_grid(path: Path, layout: Layout) -> Grid:
    spec, settings = layout.spec, layout.settings
    name = path.name.lower()
    if not name.endswith(SUFFIXES):
        raise InputError(
            f"its type is not one of {', '.join(SUFFIXES)}. Convert it, or move it elsewhere."
        )
    if path.stat().st_size > limits.MAX_FILE_BYTES:
        raise InputError(
            f"it is over {limits.MAX_FILE_BYTES // 2**30} GB. Split it into a folder of files."
        )
    if name.endswith(".parquet"):
        return read_parquet(path)
    if name.endswith((".xlsx", ".xls")):
        workbook = Workbook(path)
        may_be_ons = spec.name == "population" and not settings.sheet
        if may_be_ons and (grid := read_ons_workbook(workbook)):
            return grid
        return read_workbook(workbook, layout.score, settings.sheet)
    return read_delimited(path, layout.score, settings.encoding)
