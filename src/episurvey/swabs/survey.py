"""A swab survey as arrays: counts in cells, and the population that they stand for."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.predictor import Place

ALL = "all"


@dataclass(frozen=True)
class Population:
    """A factor that is left out of the model has the one level `all`."""

    strata: tuple[str, ...]
    stratum_regions: tuple[str, ...]
    age_groups: tuple[str, ...]
    sexes: tuple[str, ...]
    ethnicities: tuple[str, ...]
    counts: Floats  # strata x age groups x sexes x ethnicities

    def margins(self) -> tuple[list[tuple[str, str]], Floats]:
        """The (region, age group) of each reported series, and its people by stratum and group."""
        labels = [(ALL, ALL)]
        labels += [(region, ALL) for region in sorted(set(self.stratum_regions) - {ALL})]
        labels += [(ALL, age_group) for age_group in self.age_groups if age_group != ALL]
        people = [
            self.counts
            * np.array([region in (ALL, own) for own in self.stratum_regions])[:, None, None, None]
            * np.array([age_group in (ALL, own) for own in self.age_groups])[:, None, None]
            for region, age_group in labels
        ]
        return labels, np.reshape(people, (len(labels), len(self.strata), -1))


@dataclass(frozen=True)
class Clusters:
    """One entry for each swab: its household (or participant), its cell and its result."""

    cluster: Ints
    cell: Ints
    positive: Floats


@dataclass(frozen=True)
class Survey:
    """One entry for each cell. Factors are positions in the population's levels."""

    population: Population
    first_date: date
    day: Ints
    stratum: Ints
    age_group: Ints
    sex: Ints
    ethnicity: Ints
    tested: Floats
    positive: Floats

    @property
    def n_days(self) -> int:
        return int(self.day.max()) + 1

    @property
    def dates(self) -> NDArray[np.datetime64]:
        return np.datetime64(self.first_date) + np.arange(self.n_days)

    @property
    def places(self) -> tuple[Place, Place]:
        factors = self.age_group, self.sex, self.ethnicity
        group = np.asarray(np.ravel_multi_index(factors, self.population.counts.shape[1:]))
        return Place(self.stratum, self.day), Place(group, self.day)
