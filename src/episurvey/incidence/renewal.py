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
    """Incidence over the infectiousness of earlier days' infections, as days x draws.

    The result begins `len(weights) - 1` days later, once a generation has passed.
    """
    return incidence[len(weights) - 1 :] / convolve(incidence, weights)
