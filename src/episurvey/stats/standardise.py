"""Draws of a rate that is known only by its mean and variance."""

import numpy as np

from episurvey.stats.arrays import Floats

_DRAWS = 2000


def gamma_draws(mean: Floats, variance: Floats, rng: np.random.Generator) -> Floats:
    """Draws along a new last axis, positive and skewed as a rate's are. NaN stays NaN."""
    known = np.isfinite(mean) & (mean > 0) & (variance > 0)
    shape = np.divide(mean**2, variance, out=np.ones_like(mean), where=known)[..., None]
    return mean[..., None] * rng.gamma(shape, 1 / shape, (*mean.shape, _DRAWS))
