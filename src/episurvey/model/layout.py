"""Grouping a model's terms into surfaces: tables of the linear predictor by level and day.

A cell's linear predictor is the sum of one entry from each surface. The quickest likelihood kernel
takes two small surfaces, so terms are merged into two where they can be.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from episurvey.model.components import Component
from episurvey.model.survey import Population, Survey
from episurvey.stats.arrays import Ints
from episurvey.stats.predictor import CONSTANT, Place, Predictor, Term, assemble
from episurvey.stats.priors import fixed

_MOST_MERGED_LEVELS = 128


@dataclass(frozen=True)
class Layout:
    predictor: Predictor
    levels: Ints  # population cells x surfaces

    @classmethod
    def of(
        cls, parts: Sequence[Component], last: Sequence[Term], population: Population, offset: float
    ) -> "Layout":
        """`last` are nuisance parameters, whose coefficients follow all the others."""
        surfaces = _surfaces(parts, population)
        found = [
            np.unique(population.combined(names), return_index=True, return_inverse=True)[1:]
            for names in surfaces
        ]
        terms = [
            Term("", index, np.zeros((len(cells), 0)), CONSTANT, fixed(1))
            for index, (cells, _) in enumerate(found)
        ]
        for part in parts:
            index = next(i for i, names in enumerate(surfaces) if set(part.factors) <= set(names))
            rows = population.combined(part.factors)[found[index][0]]
            terms.append(replace(part.term, surface=index, loadings=part.term.loadings[rows]))
        return cls(
            assemble([*terms, *last], offset), np.column_stack([level for _, level in found])
        )

    def places(self, survey: Survey) -> list[Place]:
        """Where the sample's cells lie on each surface."""
        return self.places_at(survey.cell, survey.day)

    def places_at(self, cell: Ints, day: Ints) -> list[Place]:
        """Where these pairs of a population cell and a day lie on each surface."""
        return [
            Place(level[cell], day.clip(max=len(surface.basis) - 1))
            for surface, level in zip(self.predictor.surfaces, self.levels.T, strict=True)
        ]


def _surfaces(parts: Sequence[Component], population: Population) -> list[list[str]]:
    """Each surface's factors. The one with fewest levels is first, and takes the shared terms."""

    def size(names: frozenset[str]) -> int:
        return math.prod(len(population.factor(name).levels) for name in names)

    sets = list(dict.fromkeys(frozenset(part.factors) for part in parts))
    sets = [factors for factors in sets if not any(factors < other for other in sets)]
    while len(sets) > 2:
        merged = min((one | other for one, other in combinations(sets, 2)), key=size)
        if size(merged) > _MOST_MERGED_LEVELS:
            break
        sets = [merged, *(factors for factors in sets if not factors <= merged)]
    sets += [frozenset()] * (2 - len(sets))
    return [sorted(factors) for factors in sorted(sets, key=size)]
