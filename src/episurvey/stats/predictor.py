"""The linear predictor: a sum of surfaces, each a grid of levels by points.

A level is a group, such as a region, and a point is usually a day. For `main` the surfaces are
stratum by day and age-sex group by day. They are far smaller than the table of cells, so the costly
steps (bases, exponentials) are done on them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.priors import SD, Block, Prior, Shape, fixed

CONSTANT = np.ones((1, 1))  # the basis of a term that is the same at every point


@dataclass(frozen=True)
class Term:
    """Adds `loadings @ coefficients @ basis.T` to a surface, with coefficients N(0, sd)."""

    name: str
    surface: int | None
    loadings: Floats  # levels x m
    basis: Floats  # points x k
    sd: SD
    shapes: tuple[Shape, ...] = ()

    @property
    def size(self) -> int:
        return self.loadings.shape[1] * self.basis.shape[1]


def nuisance(name: str, size: int) -> Term:
    """Coefficients that add nothing to a surface. The likelihood uses them and sets their prior."""
    return Term(name, None, np.zeros((0, size)), CONSTANT, fixed(np.inf))


@dataclass(frozen=True)
class Piece:
    """A term, with its place among the coefficients and among its surface's columns."""

    part: slice
    loadings: Floats
    columns: slice


@dataclass(frozen=True)
class Surface:
    """Each level has weights on the basis. Draws lie along the last axis here."""

    n_levels: int
    pieces: tuple[Piece, ...]
    basis: Floats
    offset: float

    def weights(self, coefficients: Floats) -> Floats:
        """Levels x columns x draws."""
        n_draws = coefficients.shape[1]
        result = np.zeros((self.n_levels, self.basis.shape[1], n_draws))
        for piece in self.pieces:
            by_level = piece.loadings @ coefficients[piece.part].reshape(
                piece.loadings.shape[1], -1
            )
            result[:, piece.columns] += by_level.reshape(self.n_levels, -1, n_draws)
        return result

    def add_gradient(self, gradient: Floats, slopes: Floats) -> None:
        """Carries derivatives for the weights back to the coefficients."""
        for piece in self.pieces:
            by_coefficient = piece.loadings.T @ slopes[:, piece.columns].reshape(self.n_levels, -1)
            gradient[piece.part] += by_coefficient.reshape(-1, gradient.shape[1])

    @cached_property
    def spread(self) -> sparse.csr_array:
        """`weights` as a matrix, whose columns end with this surface's last coefficient."""
        width = self.basis.shape[1]
        entries = [np.zeros((3, 0))]
        for piece in self.pieces:
            level, m = np.nonzero(piece.loadings)
            k = np.arange(width)[piece.columns, None]
            position = piece.part.start + m * len(k) + k - piece.columns.start
            triplets = np.broadcast_arrays(piece.loadings[level, m], level * width + k, position)
            entries.append(np.reshape(triplets, (3, -1)))
        values, *places = np.hstack(entries)
        shape = self.n_levels * width, max((piece.part.stop for piece in self.pieces), default=0)
        return sparse.csr_array((values, np.array(places, np.int64)), shape)


@dataclass(frozen=True)
class Place:
    """Where each cell lies on one surface."""

    level: Ints
    point: Ints


@dataclass(frozen=True)
class Predictor:
    terms: tuple[Term, ...]  # one for each block of the prior
    prior: Prior
    surfaces: tuple[Surface, ...]

    def at(self, places: Sequence[Place], coefficients: Floats) -> Floats:
        """Draws x cells, from draws x coefficients."""
        total = np.zeros((len(places[0].level), len(coefficients)))
        for surface, place in zip(self.surfaces, places, strict=True):
            values = surface.basis @ surface.weights(coefficients.T) + surface.offset
            total += values[place.level, place.point]
        return total.T


def assemble(terms: Sequence[Term], offset: float = 0.0) -> Predictor:
    """Lay terms out in the order given. Each surface needs a term, though it may be empty.

    List the terms whose SDs are least certain first, and fixed effects last: the sampler's
    coordinates follow this order (see `engines.transport`).
    """
    kept = tuple(term for term in terms if term.size)
    prior = Prior(tuple(Block(t.name, t.size, t.sd, t.shapes, t.loadings.shape[1]) for t in kept))
    n_levels = {term.surface: len(term.loadings) for term in terms if term.surface is not None}
    surfaces = []
    for index in range(len(n_levels)):
        on_surface = [
            pair for pair in zip(kept, prior.slices, strict=True) if pair[0].surface == index
        ]
        surfaces.append(_surface(on_surface, n_levels[index], 0.0 if index else offset))
    return Predictor(kept, prior, tuple(surfaces))


def _surface(terms: Sequence[tuple[Term, slice]], n_levels: int, offset: float) -> Surface:
    bases = {id(term.basis): term.basis for term, _ in terms} or {0: CONSTANT}
    edges = np.cumsum([0, *(basis.shape[1] for basis in bases.values())]).tolist()
    columns = dict(zip(bases, map(slice, edges, edges[1:]), strict=True))
    n_points = max(map(len, bases.values()))
    basis = np.hstack(
        [np.broadcast_to(block, (n_points, block.shape[1])) for block in bases.values()]
    )
    pieces = tuple(Piece(part, term.loadings, columns[id(term.basis)]) for term, part in terms)
    return Surface(n_levels, pieces, basis, offset)
