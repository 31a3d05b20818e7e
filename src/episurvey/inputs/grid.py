"""What every file format is read into: blocks of text cells with their row numbers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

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
    warnings: list[str] = field(default_factory=list)


def best_header(rows: Sequence[Sequence[str]], score: HeaderScore) -> tuple[int, int]:
    """The score and position of the row that is most like the header.

    Where no row has a known header, the first that is nearly full is the one to complain about.
    """
    ranks = [(score(row), sum(bool(cell.strip()) for cell in row)) for row in rows]
    known, filled = max(ranks)
    if known:
        return known, ranks.index((known, filled))
    return 0, next(position for position, rank in enumerate(ranks) if rank[1] >= 0.75 * filled)
