"""Incidence from positivity, draw by draw.

The mean number of detectable infections, -log(1 - positivity), is incidence convolved with the
detection curve. The convolution blurs quick changes beyond recovery, so log incidence gets a prior
under which its slope is a random walk, whose steps are learned from positivity's. Each
draw is fitted with that prior perturbed at random, so what the swabs cannot show, the last days
above all, stays uncertain rather than smooth.
"""

import numpy as np
from scipy import linalg

from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.summary import volatility

# How closely a draw of log positivity is followed. Closer, and R magnifies the draw's quick
# wiggles. Looser, and sharp turns are blunted.
_FIT_SD = 0.035
_VOLATILITY_SHARE = 0.5  # of positivity's, for the prior. The draws already carry the rest
_ITERATIONS = 8


def deconvolve(positivity: Singles, curves: Floats, rng: np.random.Generator) -> Singles:
    """Days x draws in and out. The result begins `len(curves) - 1` days before the positivity."""
    target = np.log(-np.log1p(-positivity.clip(1e-12, 0.999)))
    lead, n_days = len(curves) - 1, len(target)
    curves32, typical = curves.astype(np.float32), curves.mean(axis=1)
    step_sd = _VOLATILITY_SHARE * volatility(target)
    second_differences = np.diff(np.eye(n_days + lead), 2, axis=0) * (_FIT_SD / step_sd)
    penalty = second_differences.T @ second_differences

    # Gauss-Newton on the median. Its last linearisation then serves every draw.
    median = np.median(target, axis=1)
    centre = np.pad(median, (lead, 0), "edge") - np.log(typical.sum())
    convolution = linalg.convolution_matrix(typical, n_days + lead, "valid")
    for _ in range(4):
        weights = convolution * np.exp(centre)
        totals = weights.sum(axis=1)
        jacobian = weights / totals[:, None]
        inverse = linalg.inv(jacobian.T @ jacobian + penalty)
        centre = centre + inverse @ (jacobian.T @ (median - np.log(totals)) - penalty @ centre)

    gain = (inverse @ jacobian.T).astype(np.float32)
    perturbation = rng.normal(0, _FIT_SD, (len(second_differences), target.shape[1]))
    noise = inverse @ second_differences.T @ perturbation
    # The step is gain @ residual - inverse @ penalty @ x + noise, and inverse @ penalty is
    # identity - gain @ jacobian.
    logs = np.repeat(centre[:, None], target.shape[1], axis=1).astype(np.float32)
    jacobian32, noise32 = jacobian.astype(np.float32), noise.astype(np.float32)
    for iteration in range(_ITERATIONS):
        residual = target - np.log(convolve(np.exp(logs), curves32))
        goal = gain @ (residual + jacobian32 @ logs) + noise32
        logs = (logs + (goal - logs) * (0.7 if iteration else 1)).clip(-40, 1)
    return np.exp(logs)


def convolve(series: Singles, weights: Singles | Floats) -> Singles:
    """Sums `weights[d]` times the series d days earlier, for each day that has them all."""
    lead = len(weights) - 1
    total = np.zeros_like(series[lead:])
    for lag, weight in enumerate(weights):
        total += weight * series[lead - lag : len(series) - lag]
    return total


def provisional_days(curve: Floats) -> int:
    """The last days, for which less than half of the curve's area has been observed."""
    return int((curve.cumsum() < curve.sum() / 2).sum())
