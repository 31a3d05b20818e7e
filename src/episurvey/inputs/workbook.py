"""Excel workbooks."""

import re
import zipfile
from collections import defaultdict
from pathlib import Path

import fastexcel
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from episurvey.errors import InputError, suggestion
from episurvey.inputs import limits
from episurvey.inputs.cells import mark_rounded
from episurvey.inputs.encoding import check_unpacked_size
from episurvey.inputs.grid import EMPTY_FILE, Block, Grid, HeaderScore, best_header
from episurvey.inputs.sheet_xml import with_errors_as_text

# A spreadsheet keeps 15 digits of a number.
_LONG_NUMBER = r"^-?\d{16,}$"
# The reader's names for the errors of an xls workbook.
_ERRORS = {
    "Div0": "#DIV/0!",
    "NA": "#N/A",
    "Name": "#NAME?",
    "Null": "#NULL!",
    "Num": "#NUM!",
    "Ref": "#REF!",
    "Value": "#VALUE!",
}


class Workbook:
    def __init__(self, path: Path) -> None:
        size = path.stat().st_size
        if is_zipped := zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                size = sum(member.file_size for member in archive.infolist())
        check_unpacked_size(path, size)
        if size > limits.MAX_WORKBOOK_BYTES:
            raise InputError(f"it unpacks to {size // 2**20:,} MB. Save so large a table as CSV.")
        content = path.read_bytes()
        self._reader = fastexcel.read_excel(with_errors_as_text(content) if is_zipped else content)
        self.sheets = self._reader.sheet_names

    def columns(self, sheet: str, n_rows: int | None = None) -> list[pa.Array]:
        """The cells as text, from the sheet's first row. An error is its name, such as #REF!."""
        cells, errors = self._load(sheet, n_rows, "string").to_arrow_with_errors()
        columns = _with_errors([column.fill_null("") for column in cells.columns], errors)
        is_long = [np.asarray(pc.match_substring_regex(column, _LONG_NUMBER)) for column in columns]
        if not any(flags.any() for flags in is_long):
            return columns
        # Read as yes or no, a number has a value and text has none.
        truths = self._load(sheet, n_rows, "boolean").to_arrow().columns
        return [
            mark_rounded(column, long & np.asarray(truth.is_valid()))
            for column, long, truth in zip(columns, is_long, truths, strict=True)
        ]

    def _load(self, sheet: str, n_rows: int | None, kind: fastexcel.DType) -> fastexcel.ExcelSheet:
        return self._reader.load_sheet(
            sheet, header_row=None, skip_rows=0, n_rows=n_rows, dtypes=kind
        )

    def top(self, sheet: str) -> list[list[str]]:
        """The first rows, among which the header must be."""
        columns = self.columns(sheet, limits.MAX_TITLE_ROWS + 1)
        return [list(row) for row in zip(*(column.to_pylist() for column in columns), strict=True)]

    def grid(self, sheet: str, header: int) -> Grid:
        columns = self.columns(sheet)
        rows = np.arange(header + 1, len(columns[0])) + 1
        block = Block(rows, [column[header + 1 :] for column in columns])
        return Grid([column[header].as_py() for column in columns], iter([block]))


def _with_errors(columns: list[pa.Array], errors: fastexcel.CellErrors | None) -> list[pa.Array]:
    by_column: dict[int, dict[int, str]] = defaultdict(dict)
    for error in errors.errors if errors else []:
        row, position = error.offset_position
        name = "".join(re.findall(r"Error\((\w+)\)", error.detail))
        by_column[position][row] = _ERRORS.get(name, "#ERROR!")
    for position, names in by_column.items():
        cells = columns[position].to_pylist()
        columns[position] = pa.array([names.get(row, cell) for row, cell in enumerate(cells)])
    return columns


def read_workbook(workbook: Workbook, score: HeaderScore, sheet: str | None) -> Grid:
    """Unless a sheet is named, the one whose header fits the input best."""
    if sheet is not None and sheet not in workbook.sheets:
        raise InputError(f"it has no sheet '{sheet}'. {suggestion(sheet, workbook.sheets)}")
    tops = {name: workbook.top(name) for name in ([sheet] if sheet else workbook.sheets)}
    found = {name: best_header(top, score) for name, top in tops.items() if top}
    if not found:
        raise InputError(EMPTY_FILE)
    most = max(known for known, _ in found.values())
    best = [name for name, (known, _) in found.items() if known == most]
    if most and len(best) > 1:
        raise InputError(
            f"the sheets {', '.join(best)} all fit this input. Name one with `sheet` in "
            "study.yml, or save each as a file in a folder to use them all."
        )
    grid = workbook.grid(best[0], found[best[0]][1])
    grid.warnings.extend(
        f"the sheet '{name}' also looks like data, but only '{best[0]}' was read."
        for name, (known, _) in found.items()
        if most > known > most / 2
    )
    return grid
