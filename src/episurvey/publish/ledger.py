"""A release's counts, the sums that tie them together, and the figures that each one gives."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

from episurvey.publish.suppress import Cell, Line, cells_to_hide, margins

Row = dict[str, Any]


def cell(scope: Hashable, **levels: object) -> Cell:
    """The cell with these levels. One that is `all` is summed over."""
    return Cell(
        scope, frozenset((name, str(level)) for name, level in levels.items() if level != "all")
    )


@dataclass(frozen=True)
class _Use:
    """Columns of a published row that would give a cell's count away."""

    row: Row
    columns: tuple[str, ...]
    cell: Cell


class _Measure:
    """One number for each cell. A cell that no row gives is implied by those that rows do."""

    def __init__(self) -> None:
        self.counts: dict[Cell, int] = {}
        self.uses: list[_Use] = []
        self.withheld: set[Cell] = set()
        self.hidden: set[Cell] = set()

    def add(self, at: Cell, count: int, row: Row | None = None, *columns: str) -> None:
        """`columns` give the count away, and are emptied if it is hidden."""
        self.counts[at] = int(count)
        if row is not None:
            self.uses.append(_Use(row, columns, at))

    def balance(self, sums: Iterable[Line]) -> list[Line]:
        """The lines as equations, with what each implies added to the counts.

        Where the parts fall short of their total, the rest is a count too. Readers are taken to
        know where it is zero, and to have a scope's grand total from elsewhere unless it is listed.
        """
        margin_lines = sorted(margins(self.counts), key=lambda line: -self._sum(line))
        totals: dict[Cell, int] = {}
        for line in margin_lines:
            totals.setdefault(line.total, self.counts.get(line.total, self._sum(line)))
        self.counts |= {total: count for total, count in totals.items() if total.levels and count}
        lines = []
        for line in [*margin_lines, *(s for s in sums if all(c in self.counts for c in s.cells))]:
            rest = (totals if line.total in totals else self.counts)[line.total] - self._sum(line)
            if rest:
                label = ("rest", str(sorted({name for c in line.parts for name, _ in c.levels})))
                scope = (line.total.scope, line.parts[0].scope)
                line = Line(line.total, [*line.parts, Cell(scope, line.total.levels | {label})])
                self.counts[line.parts[-1]] = abs(rest)
            lines.append(line)
        return lines

    def _sum(self, line: Line) -> int:
        return sum(self.counts[part] for part in line.parts)


class Ledger:
    """`tested` counts people, swabs or samples, and `positive` those of them with some outcome."""

    def __init__(self, min_count: int) -> None:
        self.tested, self.positive = _Measure(), _Measure()
        self._min_count = min_count
        self._sums: list[Line] = []

    def small(self, *counts: float | None) -> bool:
        return any(count is not None and 0 < count < self._min_count for count in counts)

    def revealing(self, tested: int, positive: int) -> bool:
        """Whether the whole, its positives or its negatives are few."""
        return self.small(tested, positive, tested - positive)

    def add(self, at: Cell, row: Row, *figures: str, tested: str = "n_tested") -> None:
        """A row's two counts, and the figures that are worked out from both."""
        self.tested.add(at, row[tested], row, tested, *figures)
        self.positive.add(at, row["n_positive"], row, "n_positive", *figures)

    def within(self, outer: Cell, *inner: Cell) -> None:
        """The inner cells, which do not overlap, are all or part of the outer one."""
        if inner:
            self._sums.append(Line(outer, list(inner)))

    def is_hidden(self, at: Cell) -> bool:
        return at in self.tested.hidden or at in self.positive.hidden

    def suppress(self) -> None:
        """Primary and secondary suppression: empties small counts and those that would reveal them.

        The figures that are worked out from a hidden count go with it.
        """
        tested, positive = self.tested, self.positive
        lines = [measure.balance(self._sums) for measure in (tested, positive)]
        few_negatives = {
            at
            for at, count in positive.counts.items()
            if count and self.small(tested.counts.get(at, count) - count)
        }
        for measure, equations, more in (
            (tested, lines[0], set()),
            (positive, lines[1], few_negatives),
        ):
            small = {at for at, count in measure.counts.items() if self.small(count)}
            measure.hidden = cells_to_hide(
                measure.counts,
                small | more | measure.withheld,
                self._min_count,
                equations,
                measure.counts.keys() - {use.cell for use in measure.uses},
            )
            for use in measure.uses:
                if use.cell in measure.hidden:
                    use.row.update(dict.fromkeys(use.columns))
