"""What every file format is read into: blocks of text cells with their row numbers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

# A raw row's number must be unique in its load. So its higher digits also hold the column of a wide
# table and the file of a join. `cite_row` and the macro `shown_row` take them off.
PER_COLUMN, PER_FILE = 10**10, 10**14
EMPTY_FILE = "it is empty. Save it again with its header and rows, or remove it."

# Tells how many of a row's cells are headers that the input knows.
HeaderScore = Callable[[Sequence[str]], int]


@dataclass(frozen=True)
class Block:
    rows: NDArray[np.int64]  # as an editor or a spreadsheet numbers them
    columns: Sequence[pa.Array]  # one for each header, with "" for an empty cell
    widths: NDArray[np.int64] | None = None  # cells in each row, where these can vary


@dataclass(frozen=True)
class Grid:
    header: Sequence[str]
    blocks: Iterator[Block]
    warnings: list[str] = field(default_factory=list)  # reading the blocks may add more
    is_sheet: bool = True  # its rows are, or could be, those of a spreadsheet


def cite_row(row: Any) -> str:
    """Where the user finds a raw or staged row, as in `visits.csv, row 7`."""
    return f"{row['file']}, row {int(row['row_number']) % PER_COLUMN}"


def best_header(rows: Sequence[Sequence[str]], score: HeaderScore) -> tuple[int, int]:
    """The score and position of the row that is most like the header.

    Where no row has a known header, the first that is nearly full is the one to complain about.
    """
    ranks = [(score(row), sum(bool(cell.strip()) for cell in row)) for row in rows]
    known, filled = max(ranks)
    if known:
        return known, ranks.index((known, filled))
    least = min(0.75 * filled, max(filled - 1, 2))  # a wide table's first header is often empty
    return 0, next(position for position, rank in enumerate(ranks) if rank[1] >= least)
