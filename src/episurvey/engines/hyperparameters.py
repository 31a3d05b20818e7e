"""The hyperparameters' marginal posterior, and the points over which it is integrated.

The likelihood is held at a Gaussian approximation, under which the coefficients integrate out.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from episurvey.stats.arrays import Floats
from episurvey.stats.gaussian import Gaussian, Information
from episurvey.stats.priors import Prior

_STEP = 1e-5
_PROFILE_STEP, _PROFILE_STEPS, _PROFILE_DEPTH = 1.4, 10, 5.0  # in SDs; in log density


@dataclass(frozen=True)
class Conditional:
    """The coefficients' posterior at one value of the hyperparameters."""

    precision: Floats  # the prior's
    gaussian: Gaussian
    mean: Floats


@dataclass(frozen=True)
class Marginal:
    """The marginal posterior of the hyperparameters, theta.

    The log likelihood of coefficients b is taken as linear'b - b'(information)b / 2.
    """

    prior: Prior
    information: Information
    linear: Floats

    def given(self, theta: Floats) -> Conditional:
        precision = 1 / self.prior.variances(theta)
        gaussian = self.information.plus(precision)
        return Conditional(precision, gaussian, gaussian.solve(self.linear[:, None])[:, 0])

    def log_density(self, theta: Floats, given: Conditional) -> float | None:
        """Up to a constant. None for a sparse model, which has no determinant."""
        if (log_determinant := given.gaussian.log_determinant) is None:
            return None
        of_prior = np.log(given.precision[given.precision > 0]).sum()
        evidence = self.linear @ given.mean + of_prior - log_determinant
        return float(evidence / 2 + self.prior.log_density(theta))

    def gradient(self, theta: Floats) -> Floats:
        """The gradient of the log density, by Fisher's identity, which needs no determinant."""
        prior, given = self.prior, self.given(theta)
        proper = given.precision > 0
        surplus = (given.precision * (given.mean**2 + given.gaussian.variances) - 1)[proper]

        def expected(moved: Floats) -> float:
            logs = np.log(prior.variances(moved)[proper])
            return float(surplus @ logs / 2 + prior.log_density(moved))

        moves = _STEP * np.eye(len(theta))
        return np.array([expected(theta + m) - expected(theta - m) for m in moves]) / (2 * _STEP)

    def peak(self, theta: Floats, curvature: Floats | None = None) -> tuple[Floats, Floats]:
        """The mode by BFGS, to a tenth of an SD, and the curvature that led to it."""
        gradient = self.gradient(theta)
        if curvature is None:
            curvature = self.curvature(theta, gradient)
        for _ in range(30):
            step = np.linalg.solve(curvature, gradient)
            if step @ gradient < 0.01:
                break
            step /= max(1.0, np.abs(step).max())
            theta, before = theta + step, gradient
            gradient = self.gradient(theta)
            change, predicted = before - gradient, curvature @ step
            if step @ change > 0.2 * step @ predicted:
                curvature = curvature + np.outer(change, change) / (step @ change)
                curvature -= np.outer(predicted, predicted) / (step @ predicted)
            else:
                curvature = curvature - 0.5 * np.outer(predicted, predicted) / (step @ predicted)
        return theta, curvature

    def curvature(self, theta: Floats, gradient: Floats) -> Floats:
        """The negative Hessian by finite differences, kept from being flatter than the priors."""
        moved = [self.gradient(theta + move) for move in 0.1 * np.eye(len(theta))]
        rows = (gradient - np.reshape(moved, (len(theta), len(theta)))) / 0.1
        values, vectors = np.linalg.eigh((rows + rows.T) / 2)
        return (vectors * np.abs(values).clip(min=0.5)) @ vectors.T

    def design(
        self, peak: Floats, curvature: Floats, size: int, rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        """A Latin hypercube of points, and the log density from which each was drawn.

        That density is the product of the profiles along the curvature's axes, so it is as skewed
        as they are.
        """
        points, log_density = np.tile(peak, (size, 1)), np.zeros(size)
        for axis in linalg.cholesky(np.linalg.inv(curvature), lower=True).T if len(peak) else ():
            grid, logs = self._profile(peak, axis)
            cumulative = np.exp(logs).cumsum() - np.exp(logs) / 2
            offsets = np.interp(
                (rng.permutation(size) + 0.5) / size * np.exp(logs).sum(), cumulative, grid
            )
            points += offsets[:, None] * axis
            log_density += np.interp(offsets, grid, logs)
        return points, log_density

    def _profile(self, peak: Floats, axis: Floats) -> tuple[Floats, Floats]:
        """The log density along a line, as the integral of its slope."""
        slopes = {0.0: 0.0}
        for step in (-_PROFILE_STEP, _PROFILE_STEP):
            at, fallen = 0.0, 0.0
            for _ in range(_PROFILE_STEPS):
                before = slopes[at]
                at += step
                slopes[at] = float(self.gradient(peak + at * axis) @ axis)
                fallen -= step * (before + slopes[at]) / 2
                if fallen > _PROFILE_DEPTH:
                    break
        knots = sorted(slopes)
        grid = np.linspace(knots[0], knots[-1], 400)
        grid_slopes = np.interp(grid, knots, [slopes[at] for at in knots])
        logs = (grid_slopes.cumsum() - grid_slopes / 2) * (grid[1] - grid[0])
        return grid, logs - logs.max()
