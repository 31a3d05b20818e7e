"""Visits with their covariates, for the models of who is at risk."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from episurvey.stats.arrays import Floats, Ints


@dataclass(frozen=True)
class Factor:
    name: str
    levels: tuple[str, ...]  # the reference first
    level: Ints  # of each row


@dataclass(frozen=True)
class Rows:
    """Visits, or cells of visits that are alike."""

    region: Ints
    day: Ints
    age: Ints
    factors: tuple[Factor, ...]
    tested: Floats
    positive: Floats

    def take(self, rows: Ints) -> "Rows":
        factors = tuple(Factor(f.name, f.levels, f.level[rows]) for f in self.factors)
        region, day, age = self.region[rows], self.day[rows], self.age[rows]
        return Rows(region, day, age, factors, self.tested[rows], self.positive[rows])

    def contrasts(self, rows: Ints) -> Floats:
        """A column for each level that is not a reference."""
        columns = [np.eye(len(f.levels))[f.level[rows], 1:] for f in self.factors]
        return np.hstack([np.zeros((len(rows), 0)), *columns])

    def contrast_labels(self) -> dict[str, list[str]]:
        return {
            "factor": [f.name for f in self.factors for _ in f.levels[1:]],
            "level": [level for f in self.factors for level in f.levels[1:]],
        }


def distinct(columns: Sequence[Ints]) -> tuple[Ints, Ints]:
    """The first row of each distinct combination, sorted, and each row's position among those."""
    key = np.ravel_multi_index(tuple(columns), [int(column.max()) + 1 for column in columns])
    _, first, position = np.unique(key, return_index=True, return_inverse=True)
    return first, position
