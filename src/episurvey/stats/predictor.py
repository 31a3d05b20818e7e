"""The linear predictor: the sum of two surfaces, each a grid of levels by points.

For swabs the surfaces are stratum by day and age-sex group by day. The surfaces are far smaller
than the table of cells, so the costly steps (bases, exponentials) are done on them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.priors import SD, Block, Prior, fixed


@dataclass(frozen=True)
class Term:
    """Adds `loadings @ coefficients @ basis.T` to a surface, with coefficients N(0, sd)."""

    name: str
    surface: int
    loadings: Floats  # levels x m
    basis: Floats  # points x k
    sd: SD

    @property
    def size(self) -> int:
        return self.loadings.shape[1] * self.basis.shape[1]


def bystander(name: str, size: int, beside: Term) -> Term:
    """Coefficients that add nothing to a surface. The likelihood uses them and sets their prior."""
    loadings = np.zeros((len(beside.loadings), size))
    return Term(name, beside.surface, loadings, beside.basis, fixed(np.inf))


@dataclass(frozen=True)
class Surface:
    """Values = (spread @ coefficients, shaped levels x k) @ basis.T + offset."""

    n_levels: int
    spread: sparse.csr_array
    basis: Floats
    offset: float

    def weights(self, coefficients: Floats) -> Floats:
        """Draws x levels x k: each level's weights on the basis."""
        flat = (self.spread @ coefficients.T).T
        return np.ascontiguousarray(flat).reshape(len(coefficients), self.n_levels, -1)

    def values(self, coefficients: Floats) -> Floats:
        """Draws x levels x points."""
        return self.weights(coefficients) @ self.basis.T + self.offset


@dataclass(frozen=True)
class Place:
    """Where each cell lies on one surface."""

    level: Ints
    point: Ints


@dataclass(frozen=True)
class Predictor:
    prior: Prior
    surfaces: tuple[Surface, Surface]

    def at(self, places: tuple[Place, Place], coefficients: Floats) -> Floats:
        """Draws x cells."""
        first, second = (
            surface.values(coefficients)[:, place.level, place.point]
            for surface, place in zip(self.surfaces, places, strict=True)
        )
        return first + second


def assemble(terms: Sequence[Term], offset: float = 0.0) -> Predictor:
    """Lay terms out in the order given. Each surface needs a term, though it may be empty.

    List the terms whose SDs are least certain first, and fixed effects last: the sampler's
    coordinates follow this order (see `transport`).
    """
    prior = Prior(tuple(Block(term.name, term.size, term.sd) for term in terms if term.size))
    return Predictor(prior, (_surface(terms, 0, offset), _surface(terms, 1, 0.0)))


def _surface(terms: Sequence[Term], index: int, offset: float) -> Surface:
    own = [term for term in terms if term.surface == index]
    n_levels = len(own[0].loadings)
    bases = {id(term.basis): term.basis for term in own}
    widths = [basis.shape[1] for basis in bases.values()]
    starts = dict(zip(bases, np.cumsum([0, *widths[:-1]]), strict=True))
    width = sum(widths)

    def spread(term: Term) -> sparse.coo_array:
        if term.surface != index:
            return sparse.coo_array((n_levels * width, term.size))
        columns = np.eye(width, term.basis.shape[1], -starts[id(term.basis)])
        return sparse.kron(sparse.coo_array(term.loadings), sparse.coo_array(columns), "coo")

    stacked = sparse.hstack([spread(term) for term in terms if term.size], "csr")
    return Surface(n_levels, sparse.csr_array(stacked), np.hstack(list(bases.values())), offset)
