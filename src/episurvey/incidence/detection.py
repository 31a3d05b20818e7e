"""The chance of testing positive by day since infection."""

import numpy as np
from scipy import special

from episurvey.stats.arrays import Floats

DAYS = 45
# Hellewell et al. (2021): the peak's logit, and the logarithms of the peak's day, the rising
# slope and the falling slope.
_MEAN = np.array([1.583, 1.177, 0.762, -1.490])
_SD = np.array([0.381, 0.229, 0.255, 0.167])
_CORRELATION = np.array(
    [[1, 0.23, 0.04, 0.82], [0.23, 1, -0.81, 0.40], [0.04, -0.81, 1, -0.19], [0.82, 0.40, -0.19, 1]]
)


def hellewell(parameters: Floats = _MEAN) -> Floats:
    """The detection curve, which is piecewise linear in the logit.

    Its axes are days, and then any further axes of the four parameters.
    """
    peak, (day, rise, fall) = parameters[0], np.exp(parameters[1:])
    from_peak = np.subtract.outer(np.arange(DAYS), day)
    return special.expit(peak + np.where(from_peak < 0, rise, -fall) * from_peak)


def hellewell_draws(n_draws: int, rng: np.random.Generator) -> Floats:
    """Days x draws."""
    noise = np.linalg.cholesky(_CORRELATION) @ rng.normal(size=(4, n_draws))
    return hellewell(_MEAN[:, None] + _SD[:, None] * noise)
