"""Delimited text: CSV, TSV and their kin."""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import TextIO

import numpy as np
import pyarrow as pa
import pyarrow.csv

from episurvey.errors import InputError
from episurvey.inputs import limits
from episurvey.inputs.encoding import (
    FALLBACK_ENCODING,
    check_unpacked_size,
    detect_encoding,
    open_text,
)
from episurvey.inputs.grid import EMPTY_FILE, Block, Grid, HeaderScore, best_header

_DELIMITERS = ",;\t|"
_BLOCK_CHARACTERS = 2**22
_BLOCK_ROWS = 30_000


def read_delimited(path: Path, score: HeaderScore, stated_encoding: str | None) -> Grid:
    encoding = detect_encoding(path, stated_encoding)
    with open_text(path, encoding) as file:
        top = [_line(file) for _ in range(limits.MAX_TITLE_ROWS + 1)]
    if not "".join(top).strip():
        raise InputError(EMPTY_FILE)
    delimiter, header, header_lines = _find_header(top, score)

    def blocks() -> Iterator[Block]:
        with open_text(path, encoding) as file:
            for _ in range(header_lines):
                file.readline()
            yield from _blocks(_texts(path, file), delimiter, len(header), header_lines)

    warnings = []
    if encoding == FALLBACK_ENCODING and not stated_encoding:
        warnings.append(
            "it is not UTF-8, so it was read as Windows-1252. If accents look wrong, set "
            "`encoding` for this input in study.yml."
        )
    return Grid(header, blocks(), warnings)


def _line(file: TextIO) -> str:
    line = file.readline(limits.MAX_LINE_CHARACTERS + 1)
    if len(line) > limits.MAX_LINE_CHARACTERS:
        raise InputError(
            f"it has a line of over {limits.MAX_LINE_CHARACTERS:,} characters. "
            "Export it again with one row on each line."
        )
    return line


def _find_header(top: list[str], score: HeaderScore) -> tuple[str, list[str], int]:
    """The delimiter, the header, and the number of lines up to the header's end."""
    csv.field_size_limit(limits.MAX_LINE_CHARACTERS)
    candidates = []
    for delimiter in _DELIMITERS:
        reader = csv.reader(top, delimiter=delimiter, skipinitialspace=True)
        rows, ends = zip(*((row, reader.line_num) for row in reader), strict=True)
        known, position = best_header(rows, score)
        candidates.append((known, len(rows[position]), delimiter, rows[position], ends[position]))
    return max(candidates, key=lambda candidate: candidate[:2])[2:]


def _texts(path: Path, file: TextIO) -> Iterator[str]:
    """The rest of the file, in pieces that end at a line end."""
    size = 0
    while text := file.read(_BLOCK_CHARACTERS):
        size += len(text)
        check_unpacked_size(path, size)
        if "\0" in text:
            raise InputError("it holds zero bytes, so it is damaged or not text. Export it again.")
        yield text + _line(file)


def _blocks(texts: Iterator[str], delimiter: str, width: int, done: int) -> Iterator[Block]:
    """Arrow reads while each line is one whole row. From the first that is not, Python does.

    `done` is the number of lines that come before `texts`.
    """
    for text in texts:
        table = _regular_table(text, delimiter, width)
        if table is None:
            lines = chain.from_iterable(map(io.StringIO, chain([text], texts)))
            rows = _careful_rows(lines, delimiter, width, done)
            while batch := list(islice(rows, _BLOCK_ROWS)):
                numbers, widths, cells = zip(*batch, strict=True)
                columns = [pa.array(column, pa.string()) for column in zip(*cells, strict=True)]
                yield Block(np.array(numbers), columns, np.array(widths))
            return
        yield Block(done + 1 + np.arange(len(table)), [c.combine_chunks() for c in table.columns])
        done += len(table)


def _regular_table(text: str, delimiter: str, width: int) -> pa.Table | None:
    """None unless each line is one row of `width` cells."""
    if '"' in text and (text.count('"') % 2 or f'{delimiter} "' in text):
        return None
    names = [str(position) for position in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(text.encode()),
            pyarrow.csv.ReadOptions(column_names=names, block_size=4 * len(text) + 1),
            pyarrow.csv.ParseOptions(
                delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    return table if len(table) == text.count("\n") + (text[-1] != "\n") else None


def _careful_rows(
    lines: Iterable[str], delimiter: str, width: int, done: int
) -> Iterator[tuple[int, int, list[str]]]:
    """Each row's first line, its number of cells, and its cells cut or padded to the header's."""
    # The marker follows the last line, so a quote that is never closed swallows it.
    marker = "\0"
    reader = csv.reader(chain(lines, [marker]), delimiter=delimiter, skipinitialspace=True)
    number = done + 1
    try:
        for cells in reader:
            if cells == [marker]:
                return
            rows_inside = any("\n" in cell and cell.count(delimiter) >= width for cell in cells)
            if rows_inside or (cells and cells[-1].endswith(marker)):
                break
            while len(cells) > width and not cells[-1].strip():
                cells.pop()
            yield number, len(cells), (cells + [""] * width)[:width]
            number = done + reader.line_num + 1
    except csv.Error:
        pass  # a cell beyond the size limit, which is what an open quote makes in a large file
    raise InputError(
        f"row {number} opens a quotation mark that it does not close, or has a cell of over "
        f"{limits.MAX_LINE_CHARACTERS:,} characters. Mend that row, or export the file again."
    )
