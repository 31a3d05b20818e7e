"""A Gaussian approximation to the posterior, at SDs that suit the data.

It shapes the sampler's coordinates and gives residuals for the design effect. No published
estimate comes from it.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize

from episurvey.stats.arrays import Floats
from episurvey.stats.likelihood import Likelihood
from episurvey.stats.priors import SD, Prior

_MAX_ITERATIONS = 60
_SETTLED_GAIN = 0.01  # in log density, from one more Newton step
_SETTLED_SD = 0.02  # in the logarithm of any SD
_NEAR_GAIN = 20.0  # SDs stay put until the mode is this near


@dataclass(frozen=True)
class Laplace:
    mode: Floats
    covariance: Floats
    sds: Floats  # one for each block


def approximate(prior: Prior, likelihood: Likelihood, start: Floats | None = None) -> Laplace:
    """Alternate Newton steps for the coefficients with Fellner-Schall steps for the SDs."""
    sds = np.array([block.sd.floor + block.sd.scale / 4 for block in prior.blocks])
    mode = np.zeros(prior.edges[-1]) if start is None else start
    for _ in range(_MAX_ITERATIONS):
        precision = prior.precision(sds)
        factor = linalg.cho_factor(likelihood.information(mode) + np.diag(precision))
        covariance = linalg.cho_solve(factor, np.eye(len(mode)))
        mode, gain = _newton_step(likelihood, precision, covariance, mode)
        fit = Laplace(mode, covariance, sds)
        if gain < _NEAR_GAIN:
            sds = np.array(
                [
                    _next_sd(block.sd, sd, mode[part], np.diag(covariance)[part])
                    for block, sd, part in zip(prior.blocks, sds, prior.slices, strict=True)
                ]
            )
            if gain < _SETTLED_GAIN and np.allclose(sds, fit.sds, rtol=_SETTLED_SD, atol=0):
                break
    return fit


def _newton_step(
    likelihood: Likelihood, precision: Floats, covariance: Floats, start: Floats
) -> tuple[Floats, float]:
    """The next point, after a search along the step, and the gain that a full step promised."""

    def posterior(point: Floats) -> tuple[float, Floats]:
        value, gradient = likelihood.log_density(point)
        return value - float(precision @ point**2) / 2, gradient - precision * point

    value, gradient = posterior(start)
    step = covariance @ gradient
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
    """Where the marginal posterior of log(excess) is flat, holding the block's fit as it is."""
    if not prior.learned:
        return current
    freedom = max(len(mode) - variances.sum() / current**2, 0.0)
    squares = float(mode @ mode)

    def slope(log_excess: float) -> float:
        excess = np.exp(log_excess)
        sd = prior.floor + excess
        from_prior = 1 - (excess / prior.scale) ** prior.power
        return float((squares / sd**2 - freedom) * excess / sd + from_prior)

    low, high = np.log(prior.scale) + np.array([-7.0, 7.0])
    root = optimize.brentq(slope, low, high, xtol=1e-4) if slope(low) > 0 else low
    return float(prior.floor + np.exp(root))
