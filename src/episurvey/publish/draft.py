"""A release while its rules are applied, and the form in which a source declares those rules."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

import pyarrow as pa

from episurvey.publish.ledger import Ledger, Row, cell
from episurvey.publish.suppress import Cell

LIMITS = ("estimate", "lower", "upper")


class Draft:
    def __init__(self, tables: Mapping[str, pa.Table], min_count: int) -> None:
        self.exact, self.min_count, self.ledger = tables, min_count, Ledger(min_count)
        self._rows: dict[str, list[Row]] = {}

    def rows(self, name: str) -> list[Row]:
        """The rows as they will be published, to be changed in place."""
        if name not in self._rows:
            self._rows[name] = self.exact_rows(name)
        return self._rows[name]

    def exact_rows(self, name: str) -> list[Row]:
        return self.exact[name].to_pylist() if name in self.exact else []

    def pairs(self, name: str) -> Iterator[tuple[Row, Row]]:
        """Each row to be published beside its exact original. None may have been dropped."""
        return zip(self.rows(name), self.exact_rows(name), strict=True)

    def drop(self, name: str, unwanted: Callable[[Row], bool]) -> None:
        self._rows[name] = [row for row in self.rows(name) if not unwanted(row)]

    def tables(self) -> dict[str, pa.Table]:
        return {
            name: pa.Table.from_pylist(self._rows[name], table.schema)
            if name in self._rows
            else table
            for name, table in self.exact.items()
        }


def hide(row: Row, columns: Iterable[str]) -> None:
    row.update(dict.fromkeys(columns))


def rows_used(name: str) -> Cell:
    """The cell for the rows of that input that were used."""
    return cell(("input", name))


Rule = Callable[[Draft], None]


@dataclass(frozen=True)
class Columns:
    """A table's columns, with spaces between the names. A number in none of these is withheld."""

    free: str = ""  # no count follows from them
    ruled: str = ""  # counts and their functions, for which the source has a rule
    withheld: str = ""  # always null


@dataclass(frozen=True)
class Rules:
    """A source's disclosure rules.

    `counts` enter its counts in the ledger, which then suppresses cells. `figures` run after that,
    in order, to hide or coarsen what is worked out from counts.
    """

    columns: Mapping[str, Columns]
    counts: list[Rule] = field(default_factory=list)
    figures: list[Rule] = field(default_factory=list)
