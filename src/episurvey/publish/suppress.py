"""Which counts to hide, so that no small one can be had by adding and subtracting the others.

A count is named by its scope and its levels, such as {week: 4 May, region: North}. Dropping one of
its levels names its total, and the counts that share that total form a line that sums to it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse


@dataclass(frozen=True)
class Cell:
    scope: Hashable  # what is never summed over
    levels: frozenset[tuple[str, str]]


@dataclass(frozen=True)
class _Line:
    total: Cell
    parts: list[Cell]


def cells_to_hide(
    counts: Mapping[Cell, int], sensitive: Iterable[Cell], min_count: int
) -> set[Cell]:
    """The sensitive cells, and enough others to protect them.

    A total that is not among the counts is unknown to readers, except a scope's grand total, which
    they could well have from elsewhere.
    """
    hidden = set(sensitive)
    lines = _lines(counts)
    unknown = {line.total for line in lines if line.total not in counts and line.total.levels}

    def hide_one_of(candidates: Iterable[Cell]) -> bool:
        """Details go before totals, small counts before large, and zeros last."""
        visible = [cell for cell in candidates if cell in counts and cell not in hidden]
        if visible:
            hidden.add(
                min(
                    visible,
                    key=lambda c: (counts[c] == 0, -len(c.levels), counts[c], sorted(c.levels)),
                )
            )
        return bool(visible)

    def is_thin(line: _Line) -> bool:
        """Whether the line gives away one hidden count, or a sum so small that it nearly does."""
        parts = [counts[cell] for cell in line.parts if cell in hidden]
        if line.total in unknown:
            return False
        if line.total in hidden:
            return not parts
        return bool(parts) and (len(parts) == 1 or sum(parts) < max(min_count, len(parts) + 1))

    while hidden:
        if sum(hide_one_of([line.total, *line.parts]) for line in lines if is_thin(line)):
            continue
        exposed = _derivable(lines, hidden | unknown) - unknown
        near = [
            c
            for line in lines
            if exposed.intersection([line.total, *line.parts])
            for c in (line.total, *line.parts)
        ]
        scopes = {cell.scope for cell in exposed}
        steps = max(1, len(exposed) // (8 * max(len(scopes), 1)))
        if not sum(
            hide_one_of(c for c in near if c.scope == scope)
            for scope in scopes
            for _ in range(steps)
        ):
            break
    return hidden


def _lines(counts: Mapping[Cell, int]) -> list[_Line]:
    groups: dict[tuple[Cell, str], list[Cell]] = defaultdict(list)
    for cell in counts:
        for level in sorted(cell.levels):
            groups[Cell(cell.scope, cell.levels - {level}), level[0]].append(cell)
    # Where some rows lack a factor, its levels fall short of the total and make no equation.
    return [
        _Line(total, parts)
        for (total, _), parts in groups.items()
        if total not in counts or counts[total] == sum(counts[part] for part in parts)
    ]


def _derivable(lines: list[_Line], hidden: set[Cell]) -> set[Cell]:
    """The hidden cells that the lines' equations fix: those whose leverage is 1."""
    by_scope: dict[Hashable, list[_Line]] = defaultdict(list)
    for line in lines:
        if hidden.intersection([line.total, *line.parts]):
            by_scope[line.total.scope].append(line)
    found = set()
    for own in by_scope.values():
        position: dict[Cell, int] = {}
        signs, rows, columns = zip(
            *(
                (-1.0 if cell == line.total else 1.0, row, position.setdefault(cell, len(position)))
                for row, line in enumerate(own)
                for cell in (line.total, *line.parts)
                if cell in hidden
            ),
            strict=True,
        )
        equations = sparse.csr_array((signs, (rows, columns)))
        values, vectors = linalg.eigh((equations @ equations.T).toarray())
        basis = equations.T @ (vectors[:, values > 1e-8] / np.sqrt(values[values > 1e-8]))
        leverage = np.square(basis).sum(axis=1)
        found |= {cell for cell, index in position.items() if leverage[index] > 1 - 1e-7}
    return found
