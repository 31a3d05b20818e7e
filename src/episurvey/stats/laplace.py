"""A Gaussian approximation to the posterior, at SDs that suit the data.

It shapes the sampler's coordinates, gives the scores for cluster-robust variances, and is where
the nested Laplace engine starts. No published estimate comes from it alone.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import cast

import numpy as np

from episurvey.stats.arrays import Floats
from episurvey.stats.conjugate_gradient import SparseInformation, Structure
from episurvey.stats.gaussian import DenseGaussian, DenseInformation, Gaussian, Information
from episurvey.stats.likelihood import Binomial, Likelihood
from episurvey.stats.priors import SD, Prior

_MAX_ITERATIONS = 60
_SETTLED_GAIN = 0.01  # in log density, from one more Newton step
_NEAR_GAIN = 20.0  # SDs stay put until the mode is this near

Curvature = Callable[[Floats], Information]


@dataclass(frozen=True)
class Laplace:
    mode: Floats
    gaussian: Gaussian
    sds: Floats  # one for each block

    @property
    def covariance(self) -> Floats:
        """Only a model that is not sparse has one."""
        return cast(DenseGaussian, self.gaussian).covariance


def curvature_of(likelihood: Likelihood) -> Curvature:
    """Gives the information at a point, in the form that suits the model's size."""
    if isinstance(likelihood, Binomial) and likelihood.is_sparse:
        return partial(SparseInformation, Structure(likelihood))
    return lambda point: DenseInformation(likelihood.information(point))


def approximate(
    prior: Prior,
    likelihood: Likelihood,
    start: Floats | None = None,
    sds: Floats | None = None,
    settled: float = 0.02,
) -> Laplace:
    """Alternate Newton steps for the coefficients with Fellner-Schall steps for the SDs.

    It ends when no SD moves by more than the share `settled`.
    """
    if sds is None:
        sds = np.array([block.sd.floor + block.sd.scale / 4 for block in prior.blocks])
    mode = np.zeros(prior.edges[-1]) if start is None else start
    curvature = curvature_of(likelihood)
    for _ in range(_MAX_ITERATIONS):
        precision = prior.precision(sds)
        gaussian = curvature(mode).plus(precision)
        mode, gain = _newton_step(likelihood, precision, gaussian, mode)
        fit = Laplace(mode, gaussian, sds)
        if gain < _NEAR_GAIN:
            sds = np.array(
                [
                    _next_sd(block.sd, sd, mode[part], gaussian.variances[part])
                    for block, sd, part in zip(prior.blocks, sds, prior.slices, strict=True)
                ]
            )
            is_near = gain < _SETTLED_GAIN * (settled / 0.02) ** 3
            if is_near and np.allclose(sds, fit.sds, rtol=settled, atol=0):
                break
    return fit


def find_mode(
    likelihood: Likelihood, curvature: Curvature, precision: Floats, start: Floats
) -> tuple[Floats, Information, Gaussian]:
    """The mode under one prior, and the curvature there."""
    for _ in range(_MAX_ITERATIONS):
        information = curvature(start)
        gaussian = information.plus(precision)
        start, gain = _newton_step(likelihood, precision, gaussian, start)
        if gain < _SETTLED_GAIN:
            return start, information, gaussian
    raise ArithmeticError("the posterior's mode was not found")


def _newton_step(
    likelihood: Likelihood, precision: Floats, gaussian: Gaussian, start: Floats
) -> tuple[Floats, float]:
    """The next point, after a search along the step, and the gain that a full step promised."""

    def posterior(point: Floats) -> tuple[float, Floats]:
        value, gradient = likelihood.log_density(point)
        return value - float(precision @ point**2) / 2, gradient - precision * point

    value, gradient = posterior(start)
    step = gaussian.solve(gradient[:, None])[:, 0]
    gain = float(gradient @ step) / 2
    with np.errstate(invalid="ignore"):
        for length in 0.5 ** np.arange(40):
            reached = posterior(start + length * step)[0]
            if reached >= value:
                break
        else:
            return start, 0.0
        # Far above the data's level, a Newton step lowers a log rate by only about 1.
        while gain > _NEAR_GAIN and (further := posterior(start + 2 * length * step)[0]) > reached:
            length, reached = 2 * length, further
    return start + length * step, gain


def _next_sd(prior: SD, current: float, mode: Floats, variances: Floats) -> float:
    """A Fellner-Schall step: the mode of an SD's marginal posterior, given its block's fit."""
    if not prior.learned:
        return current
    effective_df = max(len(mode) - variances.sum() / current**2, 0.0)
    squares = float(mode @ mode)

    # A grid, since importing SciPy's root finders takes longer than a small fit.
    excess = prior.scale * np.exp(np.linspace(-7, 7, 1401))
    sd = prior.floor + excess
    slope = (
        (squares / sd**2 - effective_df) * excess / sd + 1 - (excess / prior.scale) ** prior.power
    )
    beyond = int(np.argmax(slope <= 0))
    around = [beyond, max(beyond - 1, 0)]
    return float(np.interp(0, slope[around], sd[around]))
