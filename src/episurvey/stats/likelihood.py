"""Likelihoods of counts in cells, as functions of a model's coefficients."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from scipy import special

from episurvey.stats import kernels
from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.design import Design, Runs
from episurvey.stats.predictor import Place, Predictor

# A model with more coefficients than this never has a matrix of them all.
DENSE_LIMIT = 2500
_VALUES_AT_ONCE = 500_000  # so that a batch of draws stays in the processor's cache


class Likelihood(Protocol):
    n_rows: int  # what the cost of a gradient grows with

    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        """The log likelihood, up to a constant, and its gradient."""

    def information(self, coefficients: Floats) -> Floats:
        """The Fisher information, or an approximation to it."""


class Approximable(Likelihood, Protocol):
    """What the nested Laplace engine needs besides."""

    predictor: Predictor

    @property
    def is_sparse(self) -> bool: ...

    def gradients(self, points: Floats) -> Floats:
        """The gradient at each of several points. Both arrays are coefficients x points."""


@dataclass(frozen=True)
class Linearised:
    """Each cell's chances of the two results, and the derivatives of the chance of a positive."""

    positive: Floats
    negative: Floats
    by_eta: Floats
    by_nuisance: Floats  # the last coefficients, which are outside the predictor, x cells


class Binomial:
    """Counts from a perfect test. They need not be whole.

    The link is the logit, or else the complementary log-log.
    """

    def __init__(
        self,
        predictor: Predictor,
        places: Sequence[Place],
        tested: Floats,
        positive: Floats,
        *,
        logit_link: bool = False,
    ) -> None:
        self.predictor, self.places, self.logit_link = predictor, places, logit_link
        self.tested, self.positive, self.n_rows = tested, positive, len(tested)
        self.design, self._negative = Design(predictor, places), tested - positive

    @property
    def is_sparse(self) -> bool:
        return self.design.n_coefficients > DENSE_LIMIT

    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        if self._two_surfaces:
            return kernels.cloglog(coefficients, self._two_surfaces)
        return self._with_test((self.logit_link, 1.0, 0.0), coefficients)[:2]

    def gradients(self, points: Floats) -> Floats:
        """The gradient at each of several points. Both arrays are coefficients x points."""
        counts = self.design.index, self.tested, self.positive, self.logit_link
        slopes = (kernels.perfect_slopes(exps, *counts) for exps in self._exponentials(points))
        return np.hstack(list(map(self.design.to_coefficients, slopes)))

    def chances(self, points: Floats) -> Iterator[Singles]:
        """The probability of a positive result, as cells x points, a few points at a time."""
        for exps in self._exponentials(points):
            yield kernels.cell_chances(exps, self.design.index, self.logit_link)

    def linearise(self, coefficients: Floats) -> Linearised:
        eta = self.design.values(coefficients[:, None])[self.design.index, 0].sum(axis=1)
        if self.logit_link:
            positive, negative = special.expit([eta.clip(-100, 100), -eta.clip(-100, 100)])
            return Linearised(positive, negative, positive * negative, np.empty((0, len(eta))))
        mu = np.exp(eta.clip(-100, 5))
        negative = np.exp(-mu)
        return Linearised(-np.expm1(-mu), negative, mu * negative, np.empty((0, len(eta))))

    def information(self, coefficients: Floats) -> Floats:
        linearised = self.linearise(coefficients)
        return self.crossproduct(
            linearised, self.tested / (linearised.positive * linearised.negative)
        )

    def working_weights(self, coefficients: Floats) -> Floats:
        """Each cell's Fisher information about its linear predictor."""
        linearised = self.linearise(coefficients)
        return self.tested * linearised.by_eta**2 / (linearised.positive * linearised.negative)

    def crossproduct(self, linearised: Linearised, weight: Floats) -> Floats:
        """The sum over cells of `weight` times the outer product of the chance's gradient."""
        design = self.design
        matrix = design.crossproduct(weight * linearised.by_eta**2)
        first = len(matrix) - len(linearised.by_nuisance)
        for row, slope in enumerate(linearised.by_nuisance, first):
            totals = [
                side.totals(weight * linearised.by_eta * slope).ravel() for side in design.sides
            ]
            matrix[row] = matrix[:, row] = design.to_coefficients(np.concatenate(totals)[:, None])[
                :, 0
            ]
        matrix[first:, first:] = (linearised.by_nuisance * weight) @ linearised.by_nuisance.T
        return matrix

    def _with_test(
        self, test: kernels.Test, coefficients: Floats
    ) -> tuple[float, Floats, float, float]:
        """The log likelihood, its gradient, and its derivatives for the test's two rates."""
        counts = self.design.index, self._negative, self.positive
        value, slopes, *by_rates = kernels.binomial(self._values(coefficients), *counts, test)
        return value, self._gradient(slopes), by_rates[0], by_rates[1]

    def _values(self, coefficients: Floats) -> Floats:
        """The surfaces' values at one point, end to end."""
        if sides := self._kernel_sides:
            return np.concatenate([kernels.surface_values(coefficients, side) for side in sides])
        return self.design.values(coefficients[:, None])[:, 0]

    def _gradient(self, slopes: Floats) -> Floats:
        """The gradient for the coefficients, from the derivatives for `_values`."""
        if not self._kernel_sides:
            return self.design.to_coefficients(slopes[:, None])[:, 0]
        gradient = np.zeros(self.design.n_coefficients)
        for side, part in zip(self._kernel_sides, self.design.parts, strict=False):
            kernels.add_surface_gradient(gradient, slopes[part], side)
        return gradient

    def _exponentials(self, points: Floats) -> Iterator[Floats]:
        step = 32 * max(1, _VALUES_AT_ONCE // (32 * max(self.design.n_values, self.n_rows // 8)))
        for start in range(0, points.shape[1], step):
            values = self.design.values(points[:, start : start + step])
            yield np.exp(values.clip(-80, 80, out=values), out=values)

    @cached_property
    def _kernel_sides(self) -> list[tuple[object, ...]]:
        """The surfaces as the kernels take them. A large model has none: NumPy is quicker."""
        return [] if self.is_sparse else [side.kernel_arguments() for side in self.design.sides]

    @cached_property
    def _two_surfaces(self) -> tuple[Any, ...] | None:
        """The arguments of the quickest kernel, where it applies."""
        if self.logit_link or len(self._kernel_sides) != 2:
            return None
        sides, positives = self.design.sides, np.flatnonzero(self.positive)
        runs = Runs.of(sides, np.arange(self.n_rows))
        return (
            *self._kernel_sides,
            runs.kernel_arguments(),
            self._negative[runs.order],
            *(side.index[positives] for side in sides),
            self.positive[positives],
        )
