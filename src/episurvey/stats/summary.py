"""Summaries of draws, which here lie along the last axis."""

import numpy as np

from episurvey.stats.arrays import Floats, Singles

QUANTILES = {"estimate": 0.5, "lower": 0.025, "upper": 0.975}


def interval(draws: Singles | Floats) -> dict[str, Floats]:
    """The median and the central 95% interval."""
    # One vectorised sort is several times quicker than the partitions in np.quantile.
    ordered = np.sort(draws, axis=-1)
    result = {}
    for name, probability in QUANTILES.items():
        below, fraction = divmod(probability * (ordered.shape[-1] - 1), 1)
        pair = ordered[..., int(below) : int(below) + 2].astype(float)
        result[name] = pair[..., 0] + fraction * (pair[..., -1] - pair[..., 0])
    return result


def growth_rate(draws: Singles) -> Singles:
    """The derivative of the logarithm of a daily series (days x draws, two days at least)."""
    return derivative(np.log(np.maximum(draws, np.finfo(np.float32).tiny)))


def derivative(draws: Singles) -> Singles:
    return np.gradient(draws, axis=0, edge_order=2 if len(draws) > 2 else 1)
