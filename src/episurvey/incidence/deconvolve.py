"""Incidence from positivity, draw by draw.

The mean number of detectable infections, -log(1 - positivity), is incidence convolved with the
detection curve. The convolution blurs quick changes beyond recovery, so log incidence gets a prior
under which its slope is a random walk. Each draw is fitted with that prior perturbed at random, so
what the swabs cannot show, the last days above all, stays uncertain rather than smooth.
"""

import numpy as np
from scipy import linalg

from episurvey.stats.arrays import Floats, Singles

_FIT_SD = 0.02  # how closely a draw of log positivity is followed
_SLOPE_SD = 0.012  # of the change in the daily growth rate from one day to the next
_ITERATIONS = 8


def deconvolve(positivity: Singles, curves: Floats, rng: np.random.Generator) -> Singles:
    """Days x draws in and out. The result begins `len(curves) - 1` days before the positivity."""
    target = np.log(-np.log1p(-positivity.clip(1e-12, 0.999)))
    lead, n_days = len(curves) - 1, len(target)
    curves32, typical = curves.astype(np.float32), curves.mean(axis=1)
    bends = np.diff(np.eye(n_days + lead), 2, axis=0) * (_FIT_SD / _SLOPE_SD)
    penalty = bends.T @ bends

    # Gauss-Newton on the median. Its last linearisation then serves every draw.
    middle = np.median(target, axis=1)
    centre = np.pad(middle, (lead, 0), "edge") - np.log(typical.sum())
    blur = linalg.convolution_matrix(typical, n_days + lead, "valid")
    for _ in range(4):
        weights = blur * np.exp(centre)
        totals = weights.sum(axis=1)
        jacobian = weights / totals[:, None]
        inverse = linalg.inv(jacobian.T @ jacobian + penalty)
        centre = centre + inverse @ (jacobian.T @ (middle - np.log(totals)) - penalty @ centre)

    gain = (inverse @ jacobian.T).astype(np.float32)
    noise = inverse @ bends.T @ rng.normal(0, _FIT_SD, (len(bends), target.shape[1]))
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
