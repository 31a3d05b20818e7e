"""Which counts to hide, so that no small one can be had by adding and subtracting the others.

A count is named by its scope and its levels, such as {week: 4 May, region: North}. Dropping one of
its levels names its total, and the counts that share that total form a line that sums to it.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph


@dataclass(frozen=True)
class Cell:
    scope: Hashable  # what is never summed over
    levels: frozenset[tuple[str, str]]


@dataclass(frozen=True)
class Line:
    total: Cell
    parts: list[Cell]

    @property
    def cells(self) -> list[Cell]:
        return [self.total, *self.parts]


def margins(cells: Iterable[Cell]) -> list[Line]:
    """Each cell with the others that differ from it in one level, under their total."""
    groups: dict[tuple[Cell, str], list[Cell]] = defaultdict(list)
    for cell in cells:
        for level in sorted(cell.levels):
            groups[Cell(cell.scope, cell.levels - {level}), level[0]].append(cell)
    return [Line(total, parts) for (total, _), parts in groups.items()]


def cells_to_hide(
    counts: Mapping[Cell, int],
    sensitive: Iterable[Cell],
    min_count: int,
    lines: Sequence[Line] | None = None,
    unpublished: Collection[Cell] = (),
) -> set[Cell]:
    """The sensitive cells, and enough others to protect them.

    `lines` are the sums that hold, by default the margins. No table gives the `unpublished` counts,
    though they can be sensitive. A line's cell that is not among the counts is taken to be known.
    """
    sums = margins(counts) if lines is None else lines
    hidden = set(sensitive)
    unknown = set(unpublished) - hidden

    def hide_one_of(candidates: Iterable[Cell]) -> bool:
        """Details go before totals, small counts before large, and zeros last."""
        visible = [c for c in candidates if c in counts and c not in hidden and c not in unknown]
        if visible:
            hidden.add(
                min(
                    visible,
                    key=lambda c: (counts[c] == 0, -len(c.levels), counts[c], sorted(c.levels)),
                )
            )
        return bool(visible)

    def is_thin(line: Line) -> bool:
        """Whether the line gives away one hidden count, or a sum so small that it nearly does."""
        if not unknown.isdisjoint(line.cells):
            return False
        parts = [counts[cell] for cell in line.parts if cell in hidden]
        if line.total in hidden:
            return not parts
        return bool(parts) and (len(parts) == 1 or sum(parts) < max(min_count, len(parts) + 1))

    while hidden:
        if sum(hide_one_of(line.cells) for line in sums if is_thin(line)):
            continue
        before = len(hidden)
        for linked, fixed in _derivable(sums, hidden | unknown):
            exposed = fixed - unknown
            near = [c for line in linked if not exposed.isdisjoint(line.cells) for c in line.cells]
            # Where all that is near is unpublished, what fixes it lies a line further out.
            further = [c for line in linked if not fixed.isdisjoint(line.cells) for c in line.cells]
            for _ in range(max(1, len(exposed) // 8) if exposed else 0):
                _ = hide_one_of(near) or hide_one_of(further)
        if len(hidden) == before:
            break
    return hidden


def _derivable(lines: Sequence[Line], hidden: set[Cell]) -> list[tuple[list[Line], set[Cell]]]:
    """Each connected set of lines, with the hidden cells whose values its equations determine.

    Those are the cells of leverage 1: their unit vectors lie in the span of the equations.
    """
    lines = [line for line in lines if not hidden.isdisjoint(line.cells)]
    if not lines:
        return []
    position: dict[Cell, int] = {}
    signs, rows, columns = zip(
        *(
            (-1.0 if cell == line.total else 1.0, row, position.setdefault(cell, len(position)))
            for row, line in enumerate(lines)
            for cell in line.cells
            if cell in hidden
        ),
        strict=True,
    )
    system, cells = sparse.csr_array((signs, (rows, columns))), list(position)
    n_sets, labels = csgraph.connected_components(abs(system) @ abs(system).T, directed=False)
    found = []
    for label in range(n_sets):
        members = np.flatnonzero(labels == label)
        equations = system[members]
        values, vectors = linalg.eigh((equations @ equations.T).toarray())
        basis = equations.T @ (vectors[:, values > 1e-8] / np.sqrt(values[values > 1e-8]))
        fixed = np.flatnonzero(np.square(basis).sum(axis=1) > 1 - 1e-7)
        found.append(([lines[row] for row in members], {cells[column] for column in fixed}))
    return found
