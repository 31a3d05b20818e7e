"""Cells that a spreadsheet or a number type has damaged. Their rows are rejected."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

# What the workbook reader puts for a formula that was saved without its result.
UNCALCULATED = "#UNCALCULATED!"


@dataclass(frozen=True)
class Damage:
    pattern: str
    clues: tuple[bytes, ...]  # every match contains one, and they are far quicker to search for
    reason: str  # completes a sentence that begins with the value

    def found_in(self, column: pa.Array) -> NDArray[np.bool_]:
        text = bytes(column.buffers()[2] or b"")
        if not any(clue in text for clue in self.clues):
            return np.zeros(len(column), bool)
        matches = pc.match_substring_regex(column, rf"^\s*({self.pattern})\s*$")
        return np.asarray(matches.fill_null(False))


# Excel exports its errors in its own language, such as #WERT! and #¡VALOR!. Most end in ! or ?.
# LibreOffice numbers some of its own, and a column that is too narrow is exported as ####.
SPREADSHEET_ERROR = Damage(
    r"#[¡¿]?\p{Lu}[\p{Lu}\d_/. ]*[!?]"
    r"|#(\p{Lu}\.?/\p{Lu}|NV|SAKNAS|YOK|HIÁNYZIK|GETTING_DATA)|#{3,}|Err:\d{3}",
    (b"#", b"Err:"),
    "is a spreadsheet's error, not a value. Mend or recalculate the formula and save the file "
    "again. If it stands for no value, map it to null under `values` in study.yml",
)
ROUNDED_ID = Damage(
    r"-?\d([.,]\d+)?[eE]\+\d+",
    (b"+",),
    "is an ID that was stored as a number and may have lost digits. Export the column as text "
    "from where the IDs were made",
)


def damaged_cells(column: pa.Array, *, is_id: bool) -> Iterator[tuple[NDArray[np.bool_], str]]:
    """The cells at fault, with the reason, for each kind of damage that the column has."""
    for damage in (SPREADSHEET_ERROR, ROUNDED_ID) if is_id else (SPREADSHEET_ERROR,):
        if (found := damage.found_in(column)).any():
            yield found, damage.reason


def mark_rounded(text: pa.Array, is_rounded: NDArray[Any]) -> pa.Array:
    """Writes these numbers with an exponent, so that `ROUNDED_ID` finds their lost digits."""
    if not is_rounded.any():
        return text
    marked = [
        np.format_float_scientific(float(cell), trim="0")
        for cell in text.filter(is_rounded).to_pylist()
    ]
    return pc.replace_with_mask(text, pa.array(is_rounded), pa.array(marked, text.type))
