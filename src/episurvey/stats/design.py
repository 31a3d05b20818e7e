"""A predictor tied to observed cells: the model matrix X, which is never formed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from episurvey.stats.arrays import Floats, Indices, Ints
from episurvey.stats.predictor import Place, Predictor, Surface


class Side:
    """One surface, cut down to the points at which there are cells."""

    def __init__(self, surface: Surface, place: Place) -> None:
        points, position = np.unique(place.point, return_inverse=True)
        self.surface = surface
        self.basis = np.ascontiguousarray(surface.basis[points])
        self.size = surface.n_levels * len(points)
        self.index = (place.level * len(points) + position).astype(np.uint32)

    @cached_property
    def expanded_basis(self) -> sparse.csr_array:
        return sparse.kron(sparse.eye_array(self.surface.n_levels), self.basis, "csr")

    def totals(self, values: Floats, group: Ints) -> Floats:
        """Groups x coefficients: this side's rows of X times `values`, summed within groups."""
        summed = sparse.csr_array((values, (group, self.index)), shape=(group.max() + 1, self.size))
        return (summed @ (self.expanded_basis @ self.surface.spread)).toarray()

    def kernel_arguments(self) -> tuple[object, ...]:
        """What `kernels.surface_values` and `kernels.add_surface_gradient` need."""
        spread = self.surface.spread
        rows, columns = spread.indptr.astype(np.uint32), spread.indices.astype(np.uint32)
        return rows, columns, spread.data, self.basis, self.surface.offset


def sides_of(predictor: Predictor, places: tuple[Place, Place]) -> tuple[Side, Side]:
    first, second = map(Side, predictor.surfaces, places)
    return first, second


@dataclass(frozen=True)
class Runs:
    """Rows in runs that share a group and a place on the second surface, which is then read once.

    Runs of one length lie together, so that the processor can foresee where each ends.
    """

    order: Ints  # of the rows
    edges: Indices
    first_index: Indices  # of each row
    second_index: Indices  # of each run

    @classmethod
    def of(cls, sides: tuple[Side, Side], rows: Ints, group: Ints | int = 0) -> "Runs":
        first, second = (side.index[rows] for side in sides)
        key = group * sides[1].size + second.astype(np.int64)
        _, run, lengths = np.unique(key, return_inverse=True, return_counts=True)
        order = np.lexsort((run, lengths[run]))
        edges = np.concatenate([[0], np.sort(lengths).cumsum()]).astype(np.uint32)
        return cls(rows[order], edges, first[order], second[order[edges[:-1]]])

    def kernel_arguments(self) -> tuple[Indices, Indices, Indices]:
        return self.edges, self.first_index, self.second_index


def weighted_crossproduct(sides: tuple[Side, Side], weight: Floats) -> Floats:
    """X' diag(weight) X."""
    first, second = sides
    across = _crossproduct(first, second, weight)
    return _own_crossproduct(first, weight) + _own_crossproduct(second, weight) + across + across.T


def _own_crossproduct(side: Side, weight: Floats) -> Floats:
    """A cell lies on one level, so the weights on the basis have a block for each level."""
    n_levels, spread = side.surface.n_levels, side.surface.spread
    totals = np.bincount(side.index, weight, side.size).reshape(n_levels, 1, -1)
    blocks = (side.basis.T * totals) @ side.basis
    diagonal = sparse.bsr_array((blocks, np.arange(n_levels), np.arange(n_levels + 1)))
    return spread.T @ (diagonal @ spread.toarray())


def _crossproduct(left: Side, right: Side, weight: Floats) -> Floats:
    pairs = sparse.csr_array((weight, (left.index, right.index)), shape=(left.size, right.size))
    partial = pairs @ right.expanded_basis
    n_points = len(left.basis)
    if n_points == 1:  # many levels and one point, where a loop over the levels would crawl
        rows = left.expanded_basis @ left.surface.spread
        return (rows.T @ (partial @ right.surface.spread)).toarray()
    by_level = [
        partial[start : start + n_points].T @ left.basis for start in range(0, left.size, n_points)
    ]
    return left.surface.spread.T @ (right.surface.spread.T @ np.hstack(by_level)).T
