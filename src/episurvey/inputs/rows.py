"""Turning a file's cells into raw rows under our column names."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from episurvey.catalogue import Input
from episurvey.errors import InputError
from episurvey.inputs.grid import Block, Grid
from episurvey.inputs.header import Layout
from episurvey.settings import InputSettings

_NOTE_LABEL = r"(?i)^\s*(source|note|footnote)s?:"
_NOTE_MARK = r"^\s*([*#†]|\[?\d[.)\]]\s|(?i:(source|note|footnote)s?\b|generated|exported))"
_TOTALS = pa.array(["Total", "TOTAL", "total", "Totals", "Grand Total", "Grand total"])
_PROSE = r"\pL+\s+\S+\s+\S+"


def raw_rows(grid: Grid, spec: Input, settings: InputSettings) -> Iterator[dict[str, pa.Array]]:
    """Every row that is not blank. A column that the file lacks is left out."""
    layout = Layout(spec, settings)
    positions, filters = layout.positions(grid.header), layout.filters(grid.header)
    last_row_is_short = False
    for block in grid.blocks:
        size, width = len(block.rows), len(grid.header)
        filled = sum(np.asarray(pc.binary_length(column)) > 0 for column in block.columns)
        widths = np.full(size, width) if block.widths is None else block.widths
        is_blank, is_note = _blanks_and_notes(block, np.asarray(filled), widths < width)
        is_total = pc.is_in(block.columns[0], _TOTALS).to_numpy(False)
        is_ragged = (widths != width) & ~is_note
        is_dropped = np.zeros(size, bool)
        for position, kept in filters.items():
            is_dropped |= _index_in(block.columns[position], kept).is_null().to_numpy(False)
        columns = {name: pa.repeat(value, size) for name, value in settings.constants.items()}
        columns |= {name: block.columns[position] for name, position in positions.items()}
        for name in settings.values.keys() & columns.keys():
            columns[name] = _recode(columns[name], settings.values[name])
        columns["row_number"] = pa.array(block.rows)
        columns["fault"] = _where(
            is_ragged,
            f"does not have the header's {width} cells. Add what is missing, or put quotes "
            "around text that holds the delimiter",
        )
        columns["excluded_reason"] = pc.coalesce(
            _where(is_note, "a note, not data"),
            _where(is_total, "a row of totals"),
            _where(is_dropped & ~is_ragged, "left out by keep"),
        )
        if is_blank.any():
            columns = {name: values.filter(~is_blank) for name, values in columns.items()}
        if not is_blank.all():
            last = np.flatnonzero(~is_blank)[-1]
            last_row_is_short = is_ragged[last] and widths[last] < width and block.rows[last]
            yield columns
    if last_row_is_short:
        raise InputError(
            f"its last row ({last_row_is_short}) stops short, so the file looks cut off. Copy or "
            "export it again. If that row is only a remark, start it with 'Note:'."
        )


def _blanks_and_notes(
    block: Block, filled: NDArray[Any], is_short: NDArray[Any]
) -> tuple[NDArray[Any], NDArray[Any]]:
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
        is_blank[sparse] = blank
    return is_blank, is_note


def _where(mask: NDArray[Any], text: str) -> pa.Array:
    return pc.if_else(mask, text, pa.scalar(None, pa.string()))


def _index_in(column: pa.Array, codes: list[str]) -> pa.Array:
    """Case and padding make no difference, nor the '.0' that pandas gives a code beside a gap."""

    def key(values: pa.Array) -> pa.Array:
        folded = pc.utf8_lower(pc.utf8_trim_whitespace(values))
        return pc.replace_substring_regex(folded, r"^(-?\d+)\.0$", r"\1")

    encoded = column.dictionary_encode()
    found = pc.index_in(key(encoded.dictionary), key(pa.array(codes, pa.string())))
    return found.take(encoded.indices)


def _recode(column: pa.Array, codes: Mapping[str, str | None]) -> pa.Array:
    ours = pa.array([value or "" for value in codes.values()], pa.string())
    return pc.coalesce(ours.take(_index_in(column, list(codes))), column)
