"""Poststratification: each draw's cell probabilities, averaged with population weights."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from episurvey.stats import kernels
from episurvey.stats.arrays import Floats, Indices, Ints, Singles
from episurvey.stats.predictor import Predictor

_VALUES_AT_ONCE, _MOST_WEIGHTS = 500_000, 10_000_000


@dataclass(frozen=True)
class Weights:
    """A population's cells, and the margins that they make up."""

    people: Floats  # points x cells
    margins: Indices  # cells x groupings: the margin that holds the cell, in each grouping

    @property
    def n_margins(self) -> int:
        return int(self.margins.max()) + 1

    def totals(self) -> Floats:
        """Margins x points."""
        flat, n_groupings = self.margins.ravel(), self.margins.shape[1]
        return np.transpose(
            [np.bincount(flat, people.repeat(n_groupings)) for people in self.people]
        )


def poststratify(
    predictor: Predictor,
    levels: Ints,
    weights: Weights,
    coefficients: Floats,
    *,
    logit_link: bool,
    points: slice | Ints = slice(None),
) -> Singles:
    """Margins x points x draws, and zero where a margin has nobody.

    `levels` is cells x surfaces. Points are taken a few at a time, so memory does not grow with
    the cells times the draws.
    """
    surfaces, n_draws = predictor.surfaces, len(coefficients)
    if (
        n_draws > 64
        and n_draws * sum(s.n_levels * s.basis.shape[1] for s in surfaces) > _MOST_WEIGHTS
    ):
        part = partial(
            poststratify, predictor, levels, weights, logit_link=logit_link, points=points
        )
        return np.concatenate(list(map(part, np.array_split(coefficients, 2))), axis=-1)
    edges = np.cumsum([0, *(surface.n_levels for surface in surfaces)])
    index = (levels + edges[:-1]).astype(np.uint32)
    by_draw = np.ascontiguousarray(coefficients.T)
    on_bases = [surface.weights(by_draw) for surface in surfaces]
    wanted, sizes = np.arange(len(weights.people))[points], weights.totals().clip(min=1e-300)
    result = np.empty((weights.n_margins, len(wanted), n_draws), np.float32)
    exps, totals = np.empty((edges[-1], n_draws)), np.empty((len(result), n_draws))
    step = max(8, _VALUES_AT_ONCE // exps.size)
    for start in range(0, len(wanted), step):
        batch = wanted[start : start + step]
        values = [
            surface.basis[batch.clip(max=len(surface.basis) - 1)] @ on_basis
            for surface, on_basis in zip(surfaces, on_bases, strict=True)
        ]
        values[0] += surfaces[0].offset
        for place, point in enumerate(batch):
            np.concatenate([on_surface[:, place] for on_surface in values], out=exps)
            np.exp(np.minimum(exps, 80, out=exps), out=exps)
            totals[:] = 0
            people = np.array(weights.people[point])
            kernels.add_to_margins(totals, exps, index, people, weights.margins, logit_link)
            result[:, start + place] = totals / sizes[:, point, None]
    return result
