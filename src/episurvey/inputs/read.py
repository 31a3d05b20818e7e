"""One input, from all its files, as a stream of raw text rows.

In a row, a null is a column that the file lacks and "" is an empty cell. A row with no
`row_number` speaks for its whole file: its `fault` stops the run, and its `excluded_reason` is a
warning. So a bad file reaches the user as a finding, never as a traceback.
"""

import csv
import filecmp
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

import fastexcel
import pyarrow as pa

from episurvey.catalogue import Input, catalogue
from episurvey.errors import InputError
from episurvey.inputs import limits
from episurvey.inputs.delimited import read_delimited
from episurvey.inputs.grid import Grid
from episurvey.inputs.header import Layout
from episurvey.inputs.locate import SUFFIXES, find_files, shown_name
from episurvey.inputs.ons_workbook import read_ons_workbook
from episurvey.inputs.parquet import read_parquet
from episurvey.inputs.rows import raw_rows
from episurvey.inputs.workbook import Workbook, read_workbook
from episurvey.settings import InputSettings

Columns = dict[str, pa.Array]

_DAMAGE = (
    EOFError,
    OSError,
    csv.Error,
    fastexcel.FastExcelError,
    pa.ArrowException,
    zipfile.BadZipFile,
    zlib.error,
)


def read_input(inputs: Path, name: str, settings: InputSettings) -> pa.RecordBatchReader:
    spec = catalogue()[name]
    schema = pa.schema(
        {
            "file_number": pa.int32(),
            "file": pa.string(),
            "row_number": pa.int64(),
            **dict.fromkeys(["fault", "excluded_reason", *spec.columns], pa.string()),
        }
    )

    def batch(number: int, file: str, columns: Columns) -> pa.RecordBatch:
        size = len(next(iter(columns.values())))
        columns["file_number"] = pa.repeat(pa.scalar(number, pa.int32()), size)
        columns["file"] = pa.repeat(file, size)
        arrays = [columns.get(field.name, pa.nulls(size, field.type)) for field in schema]
        return pa.record_batch(arrays, schema=schema)

    def batches() -> Iterator[pa.RecordBatch]:
        try:
            files = find_files(inputs, name, settings.path)
        except InputError as error:
            yield batch(0, "study.yml", {"fault": pa.array([str(error)])})
            return
        for number, path in enumerate(files):
            for columns in _file_rows(path, files[:number], spec, settings):
                yield batch(number, shown_name(path, inputs), columns)

    return pa.RecordBatchReader.from_batches(schema, batches())


def _file_rows(
    path: Path, earlier: list[Path], spec: Input, settings: InputSettings
) -> Iterator[Columns]:
    try:
        twin = next((other for other in earlier if filecmp.cmp(other, path, shallow=False)), None)
        grid = _grid(path, spec, settings)
        if twin:
            grid.warnings.append(f"it is a copy of {twin.name}, so its rows count once.")
        for warning in grid.warnings:
            yield {"excluded_reason": pa.array([warning])}
        for columns in raw_rows(grid, spec, settings):
            if twin:
                columns["excluded_reason"] = pa.repeat("a repeated file", len(columns.pop("fault")))
            yield columns
        return
    except InputError as error:
        fault = str(error)
    except PermissionError:
        fault = "it may not be read. Check its permissions."
    except UnicodeError:
        fault = (
            "its characters cannot be decoded. Save it as UTF-8, or set `encoding` for this "
            "input in study.yml."
        )
    except _DAMAGE:
        fault = "it is damaged, cut off, or not what its extension says. Copy or export it again."
    yield {"fault": pa.array([fault])}


def _grid(path: Path, spec: Input, settings: InputSettings) -> Grid:
    name = path.name.lower()
    if not name.endswith(SUFFIXES):
        raise InputError(
            f"its type is not one of {', '.join(SUFFIXES)}. Convert it, or move it elsewhere."
        )
    if path.stat().st_size > limits.MAX_FILE_BYTES:
        raise InputError(
            f"it is over {limits.MAX_FILE_BYTES // 2**30} GB. Split it into a folder of files."
        )
    score = Layout(spec, settings).score
    if name.endswith(".parquet"):
        return read_parquet(path)
    if name.endswith((".xlsx", ".xls")):
        workbook = Workbook(path)
        ons = (
            read_ons_workbook(workbook)
            if spec.name == "population" and not settings.sheet
            else None
        )
        return ons or read_workbook(workbook, score, settings.sheet)
    return read_delimited(path, score, settings.encoding)
