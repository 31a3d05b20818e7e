"""One window's samples and population, on a grid of regions x age groups x sexes."""

from dataclasses import dataclass

import numpy as np

from episurvey.stats.arrays import Floats

FACTORS = ("region", "age_group", "sex")


@dataclass(frozen=True)
class Sample:
    levels: tuple[tuple[str, ...], ...]  # by factor; one that is left out has the one level `all`
    population: Floats
    tested: Floats
    positive: Floats

    def margins(self) -> tuple[dict[str, list[str]], Floats]:
        """The labels, by factor, of the whole and of each level; and their people on the grid."""
        labels = {factor: ["all"] for factor in FACTORS}
        people = [self.population]
        for factor, levels, at in zip(
            FACTORS, self.levels, np.indices(self.tested.shape), strict=True
        ):
            for position, level in enumerate(levels):
                if level != "all":
                    people.append(self.population * (at == position))
                    for other in FACTORS:
                        labels[other].append(level if other == factor else "all")
        return labels, np.array(people)
