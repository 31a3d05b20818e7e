"""Excel workbooks."""

import zipfile
from pathlib import Path

import fastexcel
import numpy as np
import pyarrow as pa

from episurvey.errors import InputError, suggestion
from episurvey.inputs import limits
from episurvey.inputs.encoding import check_unpacked_size
from episurvey.inputs.grid import Block, Grid, HeaderScore, best_header


class Workbook:
    def __init__(self, path: Path) -> None:
        size = path.stat().st_size
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                size = sum(member.file_size for member in archive.infolist())
        check_unpacked_size(path, size)
        if size > limits.MAX_WORKBOOK_BYTES:
            raise InputError(f"it unpacks to {size // 2**20:,} MB. Save so large a table as CSV.")
        self._reader = fastexcel.read_excel(path.read_bytes())
        self.sheets = self._reader.sheet_names

    def columns(self, sheet: str, n_rows: int | None = None) -> list[pa.Array]:
        """The cells as text, from the sheet's first row."""
        loaded = self._reader.load_sheet(
            sheet, header_row=None, skip_rows=0, n_rows=n_rows, dtypes="string"
        )
        return [column.fill_null("") for column in loaded.to_arrow().columns]

    def top(self, sheet: str) -> list[list[str]]:
        columns = self.columns(sheet, limits.MAX_TITLE_ROWS + 1)
        return [list(row) for row in zip(*(column.to_pylist() for column in columns), strict=True)]

    def grid(self, sheet: str, header: int) -> Grid:
        columns = self.columns(sheet)
        rows = np.arange(header + 1, len(columns[0])) + 1
        block = Block(rows, [column[header + 1 :] for column in columns])
        return Grid([column[header].as_py() for column in columns], iter([block]))


def read_workbook(workbook: Workbook, score: HeaderScore, sheet: str | None) -> Grid:
    """Unless a sheet is named, the one whose header fits the input best."""
    if sheet is not None and sheet not in workbook.sheets:
        raise InputError(f"it has no sheet '{sheet}'. {suggestion(sheet, workbook.sheets)}")
    tops = {name: workbook.top(name) for name in ([sheet] if sheet else workbook.sheets)}
    found = {name: best_header(top, score) for name, top in tops.items() if top}
    if not found:
        raise InputError("it is empty. Save it again with its header and rows, or remove it.")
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
