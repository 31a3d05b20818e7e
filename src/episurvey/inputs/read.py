"""One input, from all its files, as a stream of raw text rows.

In a row, a null is a column that the file lacks and "" is an empty cell. A row with no
`row_number` speaks for its whole file: its `fault` stops the run, and its `excluded_reason` is a
warning. So a bad file reaches the user as a finding, never as a traceback. A fault that lies in
one cell has its `fault_column` and `fault_value`.
"""

import filecmp
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import pyarrow as pa

from episurvey.catalogue import Input, catalogue
from episurvey.errors import InputError
from episurvey.inputs import propose
from episurvey.inputs.formats import DAMAGED, UNREADABLE, read_grid
from episurvey.inputs.header import Layout
from episurvey.inputs.join import joined_rows
from episurvey.inputs.locate import TEXT_SUFFIXES, find_files, shown_name
from episurvey.inputs.rows import Columns, raw_rows
from episurvey.inputs.unpivot import unpivoted
from episurvey.settings import FileSettings, InputSettings, Settings

_FILES_COMPARED = 6  # of an input's files, whose headers a proposal may draw on


@dataclass(frozen=True)
class InputFile:
    """A file, or all the files of a join."""

    number: int  # its place in name order, which decides which row corrects which
    name: str
    parts: tuple[dict[str, Path], ...]  # by the names that are shown. Only a join has several
    others: dict[str, Path] = field(default_factory=dict)  # a few of the input's, for proposals
    twin: str | None = None  # an earlier file with the same bytes
    fault: str | None = None  # why there is no file, where study.yml names one


def input_files(inputs: Path, name: str, settings: InputSettings) -> list[InputFile]:
    try:
        parts = tuple(
            {shown_name(path, inputs): path for path in find_files(inputs, name, pattern)}
            for pattern in settings.patterns()
        )
    except InputError as error:
        return [InputFile(0, "study.yml", (), fault=str(error))]
    if settings.join:
        return [InputFile(0, " with ".join(str(part.path) for part in settings.join), parts)]
    paths = parts[0] if parts else {}
    others = dict(islice(paths.items(), _FILES_COMPARED))
    files, by_size = [], defaultdict[int, list[Path]](list)
    for number, (shown, path) in enumerate(paths.items()):
        twin = None
        with suppress(OSError):  # reading it will say what is wrong
            alike = by_size[path.stat().st_size]
            twin = next(
                (earlier.name for earlier in alike if filecmp.cmp(earlier, path, shallow=False)),
                None,
            )
            alike.append(path)
        files.append(InputFile(number, shown, ({shown: path},), others, twin))
    return files


def proposal_for(path: Path, name: str, settings: Settings) -> str:
    """The settings under which an input that has no `path` would read this file."""
    headers: list[tuple[Layout, propose.Header]] = []
    for input_name in (key for key in catalogue() if not settings.input(key).model_fields_set):
        with suppress(*UNREADABLE):
            layout = Layout(settings.input_spec(input_name), FileSettings())
            # A workbook is slow to open, so its header is read once for all the inputs.
            is_quick = path.name.lower().endswith(TEXT_SUFFIXES) or not headers
            header = read_grid(path, layout).header if is_quick else headers[0][1]
            layout.positions(header)
            headers.append((layout, header))
    return propose.for_unused_file(name, headers)


def raw_schema(spec: Input) -> pa.Schema:
    return pa.schema(
        {
            "file_number": pa.int32(),
            "file": pa.string(),
            "row_number": pa.int64(),
            **dict.fromkeys(["fault", "fault_column", "fault_value"], pa.string()),
            **dict.fromkeys(["excluded_reason", *catalogue()[spec.name].columns], pa.string()),
            **dict.fromkeys(spec.declared, pa.string()),
            **({"ignored": pa.string()} if spec.counted else {}),
        }
    )


def read_files(
    files: Sequence[InputFile], spec: Input, settings: InputSettings
) -> pa.RecordBatchReader:
    schema = raw_schema(spec)

    def batch(file: InputFile, columns: Columns) -> pa.RecordBatch:
        size = len(next(iter(columns.values())))
        columns["file_number"] = pa.repeat(pa.scalar(file.number, pa.int32()), size)
        columns.setdefault("file", pa.repeat(file.name, size))
        columns |= {raw: columns[name] for raw, name in spec.declared.items() if name in columns}
        arrays = [columns.get(field.name, pa.nulls(size, field.type)) for field in schema]
        return pa.record_batch(arrays, schema=schema)

    def batches() -> Iterator[pa.RecordBatch]:
        for file in files:
            if file.fault:
                yield batch(file, {"fault": pa.array([file.fault])})
            else:
                yield from (batch(file, columns) for columns in _file_rows(file, spec, settings))

    return pa.RecordBatchReader.from_batches(schema, batches())


def _file_rows(file: InputFile, spec: Input, settings: InputSettings) -> Iterator[Columns]:
    warnings: list[str] = []
    fault = None
    try:
        if settings.join:
            yield joined_rows(file.parts, spec, settings, warnings)
        else:
            yield from _single_file_rows(file, Layout(spec, settings), warnings)
    except InputError as error:
        fault = str(error)
    except PermissionError:
        fault = "it may not be read. Check its permissions."
    except UnicodeError:
        fault = (
            "its characters cannot be decoded. Save it as UTF-8, or set `encoding` for this "
            "input in study.yml."
        )
    except DAMAGED:
        fault = "it is damaged, cut off, or not what its extension says. Copy or export it again."
    for warning in warnings:
        yield {"excluded_reason": pa.array([warning])}
    if fault:
        yield {"fault": pa.array([fault])}


def _single_file_rows(file: InputFile, layout: Layout, warnings: list[str]) -> Iterator[Columns]:
    grid = read_grid(file.parts[0][file.name], layout)
    try:
        if layout.unmet(layout.columns_from(grid.header)):
            headers = {}
            for name, path in file.others.items():
                with suppress(*UNREADABLE):
                    headers[name] = read_grid(path, layout).header
            headers[file.name] = grid.header
            raise InputError(propose.explain_missing(layout, file.name, headers))
        if remark := propose.explain_overlooked(layout, grid.header):
            grid.warnings.append(remark)
        if file.twin:
            grid.warnings.append(f"it is a copy of {file.twin}, so its rows count once.")
        for columns in raw_rows(*unpivoted(grid, layout)):
            if file.twin:
                columns["excluded_reason"] = pa.repeat("a repeated file", len(columns.pop("fault")))
            yield columns
    finally:
        warnings += grid.warnings
