"""A survey as arrays: counts in cells, and the population that they stand for."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.poststratify import Weights

ALL = "all"
USUAL_GROUPINGS = ((), ("region",), ("age_group",))  # for which every curve is reported
MISSING = "(missing)"  # the last level of a factor that some of the sample lack. It has no people

Margin = dict[str, str]  # its level of each factor that is not summed over


@dataclass(frozen=True)
class Factor:
    """A categorical predictor. One that the model leaves out has the single level `all`."""

    name: str
    levels: tuple[str, ...]
    ordered: bool = False
    reported_as: tuple[str, ...] = ()  # each level's label in results, where several share one
    neighbours: Ints | None = None  # for areas: pairs of positions among the levels
    predictors: Floats | None = None  # levels x numbers that describe them, standardised
    predictor_names: tuple[str, ...] = ()

    def reported(self) -> tuple[tuple[str, ...], Ints]:
        """The levels that are reported, and each level's position among them."""
        if not self.reported_as:
            return self.levels, np.arange(len(self.levels))
        levels, position = np.unique(self.reported_as, return_inverse=True)
        return tuple(levels.tolist()), position


@dataclass(frozen=True)
class Population:
    """The poststratification table. A cell that only the sample has is here with no people."""

    factors: tuple[Factor, ...]
    codes: Ints  # cells x factors: positions among the levels
    people: Floats  # days x cells, or one row for all days

    def factor(self, name: str) -> Factor:
        return self.factors[self._column(name)]

    def combined(self, names: Sequence[str]) -> Ints:
        """Each cell's position among all the combinations of these factors' levels."""
        position = np.zeros(len(self.codes), np.int64)
        for name in names:
            position = position * len(self.factor(name).levels) + self.codes[:, self._column(name)]
        return position

    def groups(self, names: Sequence[str]) -> tuple[list[Margin], Ints]:
        """The reported combinations of these factors that occur, and each cell's among them."""
        reported = [self.factor(name).reported() for name in names]
        columns = [at[self.combined([name])] for name, (_, at) in zip(names, reported, strict=True)]
        rows = np.column_stack([np.zeros(len(self.codes), np.int64), *columns])
        distinct, position = np.unique(rows, axis=0, return_inverse=True)
        labels = [
            {name: levels[i] for name, (levels, _), i in zip(names, reported, row[1:], strict=True)}
            for row in distinct
        ]
        return labels, position

    def _column(self, name: str) -> int:
        return [factor.name for factor in self.factors].index(name)


@dataclass(frozen=True)
class Survey:
    """The sample's counts. The arrays have an entry for each sampled pair of day and cell."""

    population: Population
    first_date: date
    day: Ints
    cell: Ints  # of the population
    tested: Floats
    positive: Floats

    @property
    def n_days(self) -> int:
        return int(self.day.max()) + 1

    @property
    def dates(self) -> NDArray[np.datetime64]:
        return np.datetime64(self.first_date) + np.arange(self.n_days)

    def margins(self, groupings: Sequence[Sequence[str]]) -> tuple[list[Margin], Weights]:
        """The margins of each grouping in turn. The grouping by no factor is the whole."""
        population = self.population
        distinct: dict[frozenset[str], list[str]] = {}
        for grouping in groupings:
            kept = [name for name in grouping if population.factor(name).levels != (ALL,)]
            distinct.setdefault(frozenset(kept), list(dict.fromkeys(kept)))
        labels: list[Margin] = []
        columns = []
        for names in distinct.values():
            groups, position = population.groups(names)
            columns.append(position + len(labels))
            labels += groups
        people = np.broadcast_to(population.people, (self.n_days, len(population.codes)))
        return labels, Weights(people, np.column_stack(columns).astype(np.uint32))
