"""Gaussians too large for a matrix, by preconditioned conjugate gradients.

The information X'WX is only ever applied: to the surfaces, through a sparse matrix of the cells'
weights, and back. A draw is the solution for a right-hand side that is perturbed by the prior and
by each cell (Papandreou and Yuille 2010), and variances come from Hutchinson's probes.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import linalg

from episurvey.stats.arrays import Floats
from episurvey.stats.design import Design
from episurvey.stats.gaussian import DenseInformation
from episurvey.stats.likelihood import Binomial
from episurvey.stats.predictor import Place, assemble

_EXACT = 1500  # the smallest terms, up to this many coefficients, are preconditioned exactly
_PROBES = 8  # they leave an error of 1 / sqrt(8) posterior SDs in a hyperparameter
_TOLERANCE = 0.02  # in posterior SDs, over a coefficient's share of the error
_MAX_STEPS = 1000


class Structure:
    """What does not change with the coefficients: which terms are small, and their own design."""

    def __init__(self, likelihood: Binomial) -> None:
        self.likelihood, predictor = likelihood, likelihood.predictor
        sizes = np.diff(predictor.prior.edges)
        order = np.argsort(sizes, kind="stable")
        is_small = np.zeros(len(sizes), bool)
        is_small[order] = sizes[order].cumsum() <= _EXACT
        self.small = np.repeat(is_small, sizes)
        terms = [
            term if keep else replace(term, loadings=term.loadings[:, :0])
            for term, keep in zip(predictor.terms, is_small, strict=True)
        ]
        small = assemble(terms)
        places = [
            Place(place.level, place.point.clip(max=len(surface.basis) - 1))
            for surface, place in zip(small.surfaces, likelihood.places, strict=False)
        ]
        self.small_design = Design(small, places)
        self.indicators = likelihood.design.indicators()


class SparseInformation:
    """The Fisher information at one point, as an operator, with the parts of its preconditioner."""

    def __init__(self, structure: Structure, coefficients: Floats) -> None:
        likelihood = structure.likelihood
        weight = likelihood.working_weights(coefficients)
        self._design, self.small = likelihood.design, structure.small
        self._root = (structure.indicators * np.sqrt(weight)[:, None]).T.tocsr()
        self._pairs = self._root @ self._root.T
        self.of_small = DenseInformation(structure.small_design.crossproduct(weight))
        # A large term's weights are taken as a level's times a point's, which makes its block a
        # Kronecker product. Of the factor for its rows, only the diagonal is kept.
        self.of_large = []
        for side in self._design.sides:
            totals = side.totals(weight)
            for piece in side.surface.pieces:
                if not self.small[piece.part.start]:
                    basis, at_points = side.basis[:, piece.columns], totals.sum(axis=0)
                    by_row = totals.sum(axis=1) @ piece.loadings**2 / at_points.sum()
                    self.of_large.append((piece.part, by_row, (basis.T * at_points) @ basis))

    def times(self, vectors: Floats) -> Floats:
        values = self._design.values(vectors, offset=False)
        return self._design.to_coefficients(self._pairs @ values)

    def noise(self, size: int, rng: np.random.Generator) -> Floats:
        """Draws whose covariance is the information."""
        by_cell = rng.standard_normal((self._root.shape[1], size))
        return self._design.to_coefficients(self._root @ by_cell)

    def plus(self, precision: Floats) -> "SparseGaussian":
        return SparseGaussian(self, precision)


class SparseGaussian:
    log_determinant = None

    def __init__(self, information: SparseInformation, precision: Floats) -> None:
        self._information, self._precision = information, precision[:, None]
        self._of_small = information.of_small.plus(precision[information.small]).covariance
        self._of_large = []
        for part, by_row, by_column in information.of_large:
            prior_precision = precision[part].reshape(len(by_row), -1)  # of rank one
            scales = prior_precision[0] ** -0.5
            values, vectors = linalg.eigh(by_column * scales * scales[:, None])
            divisors = (
                by_row[:, None] * values.clip(min=0)
                + prior_precision[:, :1] / prior_precision[0, 0]
            )
            self._of_large.append((part, vectors * scales[:, None], divisors[..., None]))

    def solve(self, right: Floats) -> Floats:
        result, residual = np.zeros(right.shape), right.copy()
        direction = self._precondition(residual)
        squared_norm = np.einsum("pv,pv->v", residual, direction)
        enough = np.minimum(_TOLERANCE**2 * len(right), 1e-4 * squared_norm)
        if right.shape[1] == 1:  # a mode or a mean, whose errors would not average out
            enough = np.minimum(_TOLERANCE**2, 1e-4 * squared_norm)
        for _ in range(_MAX_STEPS):
            if (squared_norm <= enough).all():
                return result
            moved = self._information.times(direction) + self._precision * direction
            length = squared_norm / np.einsum("pv,pv->v", direction, moved).clip(min=1e-300)
            result += length * direction
            residual -= length * moved
            step = self._precondition(residual)
            squared_norm, before = np.einsum("pv,pv->v", residual, step), squared_norm
            direction *= squared_norm / before.clip(min=1e-300)
            direction += step
        raise ArithmeticError("the conjugate gradients did not converge")

    def deviates(self, size: int, rng: np.random.Generator) -> Floats:
        from_prior = np.sqrt(self._precision) * rng.standard_normal((len(self._precision), size))
        return self.solve(self._information.noise(size, rng) + from_prior)

    @cached_property
    def variances(self) -> Floats:
        """Hutchinson's estimates: noisy one by one, but good when summed over a block.

        The probes are always the same, so that the estimates are smooth in the hyperparameters.
        """
        probes = np.random.default_rng(0).choice([-1.0, 1.0], (len(self._precision), _PROBES))
        roots = np.sqrt(self._precision)
        learned = self.solve(self._information.times(probes / roots)) * roots * probes
        return (1 - learned.mean(axis=1)) / self._precision[:, 0]

    def _precondition(self, residual: Floats) -> Floats:
        result, small = np.empty(residual.shape), self._information.small
        result[small] = self._of_small @ residual[small]
        for part, vectors, divisors in self._of_large:
            block = residual[part].reshape(len(divisors), len(vectors), -1)
            result[part] = (vectors @ (vectors.T @ block / divisors)).reshape(-1, block.shape[2])
        return result
