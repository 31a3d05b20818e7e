"""Forecasts from the draws of any daily curve: a damped trend, with random changes of growth.

The constants were chosen on REACT-1's rounds of 2020, and on the simulator's seeds 1-5 and 101-112.
"""

import numpy as np

from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.summary import derivative, volatility

LEAST_DAYS = 14  # a shorter curve says too little about its growth
_REMEMBERED_DAYS = 120
_LEAST_PERSISTENCE = 0.85  # of growth from day to day. Each draw's is uniform from this to 1
# Smoothing understates volatility, and more so in a part of the population than in the whole.
_INFLATION_OF_WHOLE, _INFLATION_OF_PART = 1.5, 2.0


def forecast(draws: Singles, n_days: int, rng: np.random.Generator, *, is_whole: bool) -> Floats:
    """Days x draws of a share, for the days after the last of `draws`."""
    logs = np.log(-np.log1p(-draws[-_REMEMBERED_DAYS:].astype(float).clip(1e-12, 1 - 1e-9)))
    size, growth = logs.shape[1], derivative(logs[-3:].astype(np.float32))[-1].astype(float)
    # Student's t on four degrees of freedom: most weeks are calm, and a few turn sharply.
    spread = volatility(logs) * np.sqrt(2 / rng.chisquare(4, size))
    spread *= _INFLATION_OF_WHOLE if is_whole else _INFLATION_OF_PART
    persistence, steps = rng.uniform(_LEAST_PERSISTENCE, 1, size), np.empty((n_days, size))
    for day in range(n_days):
        steps[day] = growth = persistence * growth + spread * rng.standard_normal(size)
    return -np.expm1(-np.exp((logs[-1] + steps.cumsum(axis=0)).clip(max=5)))
