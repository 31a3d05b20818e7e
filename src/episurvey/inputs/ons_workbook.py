"""The ONS mid-year population workbook: a sheet for each sex, with a column for each year of age.

Sheet names and the header's row move between editions, so both are found by what they hold.
"""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from episurvey.inputs.grid import Block, Grid
from episurvey.inputs.header import header_key
from episurvey.inputs.workbook import Workbook

_SHEETS = {"male": r"(?<![a-z])(m|males?)\s*$", "female": r"(?<![a-z])(f|females?)\s*$"}
_AGE = re.compile(r"\d{1,3}\+?")


def read_ons_workbook(workbook: Workbook) -> Grid | None:
    """One row for each area, sex and age, totals included. None for any other workbook."""
    found = {sex: _find_table(workbook, pattern) for sex, pattern in _SHEETS.items()}
    tables = {sex: table for sex, table in found.items() if table}
    if len(tables) < len(_SHEETS):
        return None

    def blocks() -> Iterator[Block]:
        for sex, (sheet, header_row) in tables.items():
            grid = workbook.grid(sheet, header_row)
            (block,) = grid.blocks
            ages = {
                i: cell.strip()
                for i, cell in enumerate(grid.header)
                if _AGE.fullmatch(cell.strip())
            }
            ages[max(ages)] = ages[max(ages)].rstrip("+") + "+"  # older editions head it 90
            # Footnotes share the column of codes, and have no figures.
            is_area = np.any([block.columns[i].to_numpy(False) != "" for i in ages], axis=0)
            codes = block.columns[list(map(header_key, grid.header)).index("code")].filter(is_area)
            for position, age in ages.items():
                labels = [pa.repeat(text, len(codes)) for text in (sex, age)]
                yield Block(
                    block.rows[is_area], [codes, *labels, block.columns[position].filter(is_area)]
                )

    return Grid(["local_authority", "sex", "age", "population"], blocks(), is_sheet=False)


def _find_table(workbook: Workbook, pattern: str) -> tuple[str, int] | None:
    for sheet in workbook.sheets:
        if re.search(pattern, sheet.lower()):
            for position, row in enumerate(workbook.top(sheet)):
                if {"code", "0", "1", "84"} <= set(map(header_key, row)):
                    return sheet, position
    return None
