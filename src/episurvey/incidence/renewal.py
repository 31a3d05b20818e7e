"""The reproduction number, from the renewal equation."""

import numpy as np
from scipy import special

from episurvey.incidence.deconvolve import convolve
from episurvey.stats.arrays import Floats, Singles


def generation_weights(mean: float, sd: float) -> Floats:
    """A gamma generation time, rounded to whole days from 1. The weight of day 0 is zero."""
    shape, scale = (mean / sd) ** 2, sd**2 / mean
    last = max(1, int(np.ceil(special.gammaincinv(shape, 0.999) * scale)))
    below = special.gammainc(shape, (np.arange(1, last + 1) + 0.5) / scale)
    return np.diff(below, prepend=[0, 0]) / below[-1]


def reproduction_number(incidence: Singles, weights: Floats) -> Singles:
    """Days x draws.

    The result begins `len(weights) - 1` days later, once a generation has passed.
    """
    return incidence[len(weights) - 1 :] / convolve(incidence, weights)


def app_incidence_draws(
    counts: Floats, window: int, n_draws: int, rng: np.random.Generator
) -> Singles:
    """Draws of the app's trailing-window incidence, correlated over days as its windows overlap.

    `counts` is days x (observed time, newly sick, positives, negatives). The result begins with
    the first whole window, and is NaN where a window has no time or no tests.
    """
    ones = np.ones(window)
    sums = convolve(counts.astype(np.float32), ones)
    daily = rng.gamma(counts[:, 1:, None] + 0.5 / window, size=(len(counts), 3, n_draws))
    sick, positives, negatives = convolve(daily.astype(np.float32), ones).swapaxes(0, 1)
    time = np.where((sums[:, 0] > 0) & (sums[:, 2:].sum(axis=1) > 0), sums[:, 0], np.nan)
    return sick / time[:, None] * positives / (positives + negatives)
