"""A predictor tied to observed cells: the model matrix X, which is never formed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, combinations_with_replacement

import numpy as np
from scipy import sparse

from episurvey.stats.arrays import Floats, Indices, Ints
from episurvey.stats.predictor import Piece, Place, Predictor, Surface


class ObservedSurface:
    """One surface, cut down to the points at which there are cells. It is a `side` of a design.

    Its values are the surface at each level and observed point, flattened.
    """

    def __init__(self, surface: Surface, place: Place) -> None:
        is_seen = np.bincount(place.point, minlength=len(surface.basis)) > 0
        self.surface = surface
        self.basis = np.ascontiguousarray(surface.basis[is_seen])
        self.size = surface.n_levels * len(self.basis)
        position = (is_seen.cumsum() - 1)[place.point]
        self.index = (place.level * len(self.basis) + position).astype(np.uint32)
        parts = [np.arange(piece.part.start, piece.part.stop) for piece in surface.pieces]
        self.coefficients = np.concatenate([np.zeros(0, np.int64), *parts])

    def values(self, coefficients: Floats) -> Floats:
        """Values x draws, without the offset."""
        return (self.basis @ self.surface.weights(coefficients)).reshape(self.size, -1)

    def add_gradient(self, gradient: Floats, slopes: Floats) -> None:
        """Carries derivatives for the values back to the coefficients."""
        by_level = slopes.reshape(self.surface.n_levels, len(self.basis), -1)
        self.surface.add_gradient(gradient, self.basis.T @ by_level)

    @cached_property
    def rows(self) -> Floats:
        """The surface's model matrix: values x the coefficients that it uses."""
        blocks = [
            np.kron(piece.loadings, self.basis[:, piece.columns]) for piece in self.surface.pieces
        ]
        return np.hstack([np.zeros((self.size, 0)), *blocks])

    def totals(self, weight: Floats) -> Floats:
        """Levels x points, from a weight for each cell."""
        totals = np.bincount(self.index, weight, self.size).astype(float, copy=False)
        return totals.reshape(self.surface.n_levels, -1)

    def kernel_arguments(self) -> tuple[object, ...]:
        """What `kernels.surface_values` and `kernels.add_surface_gradient` need."""
        spread = self.surface.spread
        rows, columns = spread.indptr.astype(np.uint32), spread.indices.astype(np.uint32)
        return rows, columns, spread.data, self.basis, self.surface.offset


class Design:
    """X, as a map from coefficients to the surfaces' values, and from those to cells.

    The values are those of each side in turn. Draws lie along the last axis here.
    """

    def __init__(self, predictor: Predictor, places: Sequence[Place]) -> None:
        self.sides = tuple(map(ObservedSurface, predictor.surfaces, places))
        self.n_coefficients = predictor.prior.edges[-1]
        edges = np.cumsum([0, *(side.size for side in self.sides)]).tolist()
        self.parts, self.n_values = list(map(slice, edges, edges[1:])), edges[-1]
        columns = [side.index + start for side, start in zip(self.sides, edges, strict=False)]
        self.index: Indices = np.column_stack(columns)  # each cell's value on each side

    def values(self, coefficients: Floats, *, offset: bool = True) -> Floats:
        result = np.vstack([side.values(coefficients) for side in self.sides])
        result[self.parts[0]] += offset * self.sides[0].surface.offset
        return result

    def indicators(self) -> sparse.csr_array:
        """Cells x values: 1 where the cell lies on that value."""
        index = self.index
        edges = np.arange(0, index.size + 1, index.shape[1])
        return sparse.csr_array(
            (np.ones(index.size), index.ravel(), edges), (len(index), self.n_values)
        )

    def to_coefficients(self, slopes: Floats) -> Floats:
        """The chain rule: derivatives for the coefficients, from those for the values."""
        gradient = np.zeros((self.n_coefficients, slopes.shape[1]))
        for side, part in zip(self.sides, self.parts, strict=True):
            side.add_gradient(gradient, slopes[part])
        return gradient

    def sums(self, cell: Ints | Indices, weight: Floats, edges: Ints) -> Floats:
        """Groups x coefficients: weighted rows of X, summed in the runs that `edges` cuts."""
        result = np.zeros((len(edges) - 1, self.n_coefficients))
        for side in self.sides:
            picked = sparse.csr_array((weight, side.index[cell], edges), (len(result), side.size))
            summed, start = picked @ side.rows, 0
            for piece in side.surface.pieces:
                stop = start + piece.part.stop - piece.part.start
                result[:, piece.part], start = summed[:, start:stop], stop
        return result

    def crossproduct(self, weight: Floats) -> Floats:
        """X' diag(weight) X."""
        matrix = np.zeros((self.n_coefficients, self.n_coefficients))
        for side in self.sides:
            totals = side.totals(weight)
            for one, other in combinations_with_replacement(side.surface.pieces, 2):
                matrix[one.part, other.part] = block = _block(one, other, side.basis, totals)
                matrix[other.part, one.part] = block.T
        for (i, j), pairs in self.pairs(weight).items():
            left, right = self.sides[i], self.sides[j]
            if left.size * len(left.coefficients) < right.size * len(right.coefficients):
                left, right, pairs = right, left, pairs.T
            if len(left.coefficients) and len(right.coefficients):
                across = np.zeros((len(matrix), len(right.coefficients)))
                left.add_gradient(across, pairs @ right.rows)
                matrix[:, right.coefficients] += across
                matrix[right.coefficients] += across.T
        return matrix

    def pairs(self, weight: Floats) -> dict[tuple[int, int], sparse.csr_array]:
        """For each two sides, the weight of the cells that lie on each pair of their values."""
        return {
            key: sparse.csr_array((np.bincount(entry, weight), *structure), shape)
            for key, (entry, structure, shape) in self._structures.items()
        }

    @cached_property
    def _structures(self) -> dict[tuple[int, int], tuple[Ints, tuple[Ints, Ints], tuple[int, int]]]:
        found = {}
        for (i, left), (j, right) in combinations(enumerate(self.sides), 2):
            key = left.index.astype(np.int64) * right.size + right.index
            distinct, entry = np.unique(key, return_inverse=True)
            row, column = np.divmod(distinct, right.size)
            edges = np.searchsorted(row, np.arange(left.size + 1))
            found[i, j] = entry, (column, edges), (left.size, right.size)
        return found


def _block(one: Piece, other: Piece, basis: Floats, totals: Floats) -> Floats:
    """The block of X'WX for two terms of one surface, a sum over levels of Kronecker products."""
    first, second = basis[:, one.columns], basis[:, other.columns]
    if one.loadings.shape[1] * other.loadings.shape[1] == 1:
        return (first.T * ((one.loadings * other.loadings).T @ totals)) @ second
    if first.shape[1] * second.shape[1] == 1:
        return one.loadings.T @ (totals @ (first * second) * other.loadings)
    by_level = (first.T * totals[:, None]) @ second
    products = np.tensordot(one.loadings[:, :, None] * other.loadings[:, None], by_level, (0, 0))
    return products.transpose(0, 2, 1, 3).reshape(one.part.stop - one.part.start, -1)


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
    def of(cls, sides: Sequence[ObservedSurface], rows: Ints, group: Ints | int = 0) -> "Runs":
        first, second = (side.index[rows] for side in sides)
        key = group * sides[1].size + second.astype(np.int64)
        _, run, lengths = np.unique(key, return_inverse=True, return_counts=True)
        order = np.lexsort((run, lengths[run]))
        edges = np.concatenate([[0], np.sort(lengths).cumsum()]).astype(np.uint32)
        return cls(rows[order], edges, first[order], second[order[edges[:-1]]])

    def kernel_arguments(self) -> tuple[Indices, Indices, Indices]:
        return self.edges, self.first_index, self.second_index
