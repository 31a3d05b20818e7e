"""Leave-one-out prediction by Pareto-smoothed importance sampling (Vehtari et al. 2024).

ArviZ takes one unit at a time, which for thousands lasts longer than the fit. A test holds this to
its values.
"""

import math

import numpy as np

from episurvey.stats.arrays import Floats


def leave_one_out(log_likelihood: Floats) -> tuple[Floats, Floats, Floats]:
    """From units x draws: each unit's elpd, effective number of parameters, and Pareto k."""
    n_draws = log_likelihood.shape[1]
    size = math.ceil(min(n_draws / 5, 3 * math.sqrt(n_draws)))
    falling = np.sort(log_likelihood, axis=1)[:, ::-1]
    best, worst = falling[:, :1], falling[:, -1:]
    weights, densities = np.exp(worst - falling), np.exp(falling - best)
    floor = weights[:, -size - 1, None]
    k, scale = _fit_pareto((weights[:, -size:] - floor).clip(min=1e-300))
    with np.errstate(over="ignore"):
        quantiles = np.expm1(-k * np.log1p(-(np.arange(size) + 0.5) / size)) / k
    weights[:, -size:] = np.fmin(floor + scale * quantiles, 1)
    elpd = np.log((weights * densities).sum(axis=1) / weights.sum(axis=1))
    return elpd + best[:, 0], np.log(densities.mean(axis=1)) - elpd, k[:, 0]


def _fit_pareto(tails: Floats) -> tuple[Floats, Floats]:
    """Zhang and Stephens' (2009) estimates for rising rows, with k drawn a little towards 0.5."""
    size = tails.shape[1]
    n_points = 30 + int(math.sqrt(size))
    steps = 1 - np.sqrt(n_points / (np.arange(n_points) + 0.5))
    points = steps / (3 * tails[:, [int(size / 4 + 0.5) - 1]]) + 1 / tails[:, -1:]
    ks = np.column_stack(
        [np.log1p(-candidate[:, None] * tails).mean(axis=1) for candidate in points.T]
    )
    logs = size * (np.log(-points / ks) - ks - 1)
    shares = np.exp(logs - logs.max(axis=1, keepdims=True))
    point = (points * shares).sum(axis=1, keepdims=True) / shares.sum(axis=1, keepdims=True)
    k = np.log1p(-point * tails).mean(axis=1, keepdims=True)
    return (size * k + 5) / (size + 10), -k / point
