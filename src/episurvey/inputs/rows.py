"""Turning a file's cells into raw rows under our column names."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from episurvey.catalogue import Input
from episurvey.errors import InputError
from episurvey.inputs import limits
from episurvey.inputs.cells import SPREADSHEET_ERROR, damaged_cells
from episurvey.inputs.grid import PER_COLUMN, Block, Grid
from episurvey.inputs.header import Layout
from episurvey.settings import FileSettings

Columns = dict[str, pa.Array]
Positions = Mapping[str, list[int]]

_NOTE_LABEL = r"(?i)^\s*(source|note|footnote)s?:"
_NOTE_MARK = r"^\s*([*#†]|\[?\d[.)\]]\s|(?i:(source|note|footnote)s?\b|generated|exported))"
_TOTALS = pa.array(["Total", "TOTAL", "total", "Totals", "Grand Total", "Grand total"])
_PROSE = r"\pL+\s+\S+\s+\S+"
_RAGGED = (
    "does not have the header's {} cells. Add what is missing, or put quotes around text that "
    "holds the delimiter"
)
_UNDECIDED = (
    "is a spreadsheet's error, so `keep` cannot tell whether the row is wanted. Mend or "
    "recalculate the formula, and save the file again"
)


def raw_rows(grid: Grid, layout: Layout) -> Iterator[Columns]:
    """Every row that is not blank. A column that the file lacks is left out."""
    spec, width = layout.spec, len(grid.header)
    positions, filters = layout.positions(grid.header), layout.filters(grid.header)
    spare = layout.spare(grid.header)
    grid.warnings.extend(
        f"a column is headed {grid.header[i].strip()}, a spreadsheet's error, so it was not read. "
        "If it is needed, mend its header."
        for i in spare
        if i not in filters and SPREADSHEET_ERROR.found_in(pa.array([grid.header[i]]))[0]
    )
    total_may_be_level, end = _total_may_be_level(spec, positions), _FileEnd()
    for block in grid.blocks:
        widths = np.full(len(block.rows), width) if block.widths is None else block.widths
        is_blank, is_note = _blanks_and_notes(block, widths < width)
        is_total = pc.is_in(block.columns[0], _TOTALS).to_numpy(False)
        is_total = is_total & (not total_may_be_level or _is_footer(block, is_total))
        is_ragged = (widths != width) & ~is_note
        is_dropped, undecided = _apply_keep(block, filters)

        columns = _our_columns(block, layout.settings, positions)
        if spec.counted and spare:
            columns["ignored"] = _ignored(block, grid.header, spare[: limits.MAX_IGNORED_COLUMNS])
        faults = {"fault": _where(is_ragged, _RAGGED.format(width))}
        for name in positions:
            is_id = spec.columns[name].type == "id"
            for found, reason in damaged_cells(columns[name], is_id=is_id):
                _add_fault(faults, found, reason, name, columns[name])
        for i, found in undecided.items():
            _add_fault(faults, found, _UNDECIDED, grid.header[i].strip(), block.columns[i])
        columns |= faults | {"row_number": pa.array(block.rows)}
        columns["excluded_reason"] = pc.coalesce(
            _where(is_note, "a note, not data"),
            _where(is_total, "a row of totals"),
            _where(is_dropped & ~is_ragged, "left out by keep"),
        )

        end.add(block, is_blank, is_ragged & (widths < width))
        if is_blank.any():
            columns = {name: values.filter(~is_blank) for name, values in columns.items()}
        if not is_blank.all():
            yield columns
    end.check(grid)


class _FileEnd:
    """Follows the last row that is not blank, which shows whether the file was cut off."""

    def __init__(self) -> None:
        # These two count rows as a spreadsheet does, where a cell with a line break adds none.
        self._rows_so_far: int | None = None
        self._last_filled = 0
        self._short_row: int | None = None  # the last row's number, if it has too few cells

    def add(self, block: Block, is_blank: NDArray[Any], is_short: NDArray[Any]) -> None:
        if self._rows_so_far is None and len(block.rows):
            self._rows_so_far = block.rows[0] - 1
        before = self._rows_so_far or 0
        self._rows_so_far = before + len(block.rows)
        if not is_blank.all():
            last = int(np.flatnonzero(~is_blank)[-1])
            self._last_filled = before + last + 1
            is_unpivoted = block.rows[last] >= PER_COLUMN
            self._short_row = block.rows[last] if is_short[last] and not is_unpivoted else None

    def check(self, grid: Grid) -> None:
        if grid.is_sheet and self._last_filled in limits.SHEET_ROWS:
            grid.warnings.append(
                f"it ends at row {self._last_filled:,}, the last that a spreadsheet can hold, so "
                "later rows were probably cut off. Export it from its source as CSV, without "
                "opening it in a spreadsheet."
            )
        if self._short_row:
            raise InputError(
                f"its last row ({self._short_row}) stops short, so the file looks cut off. Copy or "
                "export it again. If that row is only a remark, start it with 'Note:'."
            )


def _total_may_be_level(spec: Input, positions: Positions) -> bool:
    """Whether `Total` in the first column may be a factor's level in a table of counts.

    Such a row is left for `checks.totals` to judge, since it may be all that there is.
    """
    first = next((spec.columns[name] for name, places in positions.items() if 0 in places), None)
    is_no_factor = first and (first.needs_value or first.type in ("date", "integer", "choice"))
    return bool(spec.counted) and not is_no_factor


def _apply_keep(
    block: Block, filters: Mapping[int, list[str]]
) -> tuple[NDArray[Any], dict[int, NDArray[Any]]]:
    """The rows that `keep` drops, and by column those whose spreadsheet error leaves that open."""
    is_dropped, undecided = np.zeros(len(block.rows), bool), {}
    for position, kept in filters.items():
        is_other = _index_in(block.columns[position], kept).is_null().to_numpy(False)
        undecided[position] = is_other & SPREADSHEET_ERROR.found_in(block.columns[position])
        is_dropped |= is_other & ~undecided[position]
    return is_dropped, undecided


def _our_columns(block: Block, settings: FileSettings, positions: Positions) -> Columns:
    """The cells under our names, with `constants` and `values` applied."""
    size = len(block.rows)
    columns = {name: pa.repeat(value, size) for name, value in settings.constants.items()}
    columns |= {name: _cells(block, places) for name, places in positions.items()}
    for name in settings.values.keys() & columns.keys():
        columns[name] = _recode(columns[name], settings.values[name])
    return columns


def _cells(block: Block, positions: list[int]) -> pa.Array:
    """A year and a week become an ISO week."""
    if len(positions) == 1:
        return block.columns[positions[0]]
    year, week = (
        pc.replace_substring_regex(block.columns[i], r"(?i)^\s*[a-z]*\s*|(\.0)?\s*$", "")
        for i in positions
    )
    return pc.binary_join_element_wise(year, week, "-W")


def _is_footer(block: Block, is_total: NDArray[Any]) -> bool:
    """Whether a spreadsheet has summed every column under the one row that says Total."""
    if is_total.sum() != 1 or len(is_total) == 1 or len(block.columns) < 3:
        return False
    cells = (column[int(is_total.argmax())].as_py() for column in block.columns[1:])
    return all(cell.replace(".", "").replace(",", "").isdecimal() for cell in cells)


def _ignored(block: Block, header: Sequence[str], positions: list[int]) -> pa.Array:
    """Each row's unused cells with their headers, packed into one text for `checks.counted`.

    Rows of counts that differ only in these may be totals of each other.
    """
    pairs = (
        pc.binary_join_element_wise(header[i].strip() or str(i + 1), block.columns[i], "\x1e")
        for i in positions
    )
    return pc.binary_join_element_wise(*pairs, "\x1f")


def _add_fault(
    faults: dict[str, pa.Array], found: NDArray[Any], reason: str, name: str, cells: pa.Array
) -> None:
    """A row keeps its first fault."""
    if found.any():
        is_first = found & np.asarray(faults["fault"].is_null())
        for key, value in (("fault", reason), ("fault_column", name), ("fault_value", cells)):
            faults[key] = pc.if_else(is_first, value, faults.get(key, pa.scalar(None, pa.string())))


def _blanks_and_notes(block: Block, is_short: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Which rows are blank, and which are footnotes: nearly empty, and worded as such."""
    filled = np.asarray(sum(np.asarray(pc.binary_length(column)) > 0 for column in block.columns))
    is_blank, is_note = filled == 0, np.zeros(len(filled), bool)
    sparse = np.flatnonzero((filled == 1) | (filled == 2) | is_short)
    if len(sparse):
        text = pc.binary_join_element_wise(*(c.take(sparse) for c in block.columns), "")
        labelled, marked, prose, blank = (
            pc.match_substring_regex(text, pattern).to_numpy(False)
            for pattern in (_NOTE_LABEL, _NOTE_MARK, _PROSE, r"^[\s\x1a]*$")
        )
        alone = filled[sparse] == 1
        is_note[sparse] = labelled | (marked & (alone | is_short[sparse])) | (prose & alone)
        is_note[sparse] &= ~SPREADSHEET_ERROR.found_in(text)
        is_blank[sparse] = blank
    return is_blank, is_note


def _where(mask: NDArray[Any], text: str) -> pa.Array:
    if not mask.any():
        return pa.nulls(len(mask), pa.string())
    return pc.if_else(mask, text, pa.scalar(None, pa.string()))


def _index_in(column: pa.Array, codes: list[str]) -> pa.Array:
    """Each cell's index among the codes, or null.

    Case and padding make no difference, nor the '.0' that pandas adds in a column with gaps.
    """

    def key(values: pa.Array) -> pa.Array:
        folded = pc.utf8_lower(pc.utf8_trim_whitespace(values))
        return pc.replace_substring_regex(folded, r"^(-?\d+)\.0$", r"\1")

    encoded = column.dictionary_encode()
    found = pc.index_in(key(encoded.dictionary), key(pa.array(codes, pa.string())))
    return found.take(encoded.indices)


def _recode(column: pa.Array, codes: Mapping[str, str | None]) -> pa.Array:
    ours = pa.array([value or "" for value in codes.values()], pa.string())
    return pc.coalesce(ours.take(_index_in(column, list(codes))), column)
