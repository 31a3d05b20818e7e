"""Summaries of draws, which here lie along the last axis."""

import numpy as np

from episurvey.stats.arrays import Floats, Ints, Singles
from episurvey.stats.jit import compiled

QUANTILES = {"estimate": 0.5, "lower": 0.025, "upper": 0.975}
_BINS = 512
_LAG = 10  # in days
_USUAL_VOLATILITY = 0.012  # for a series too short to show it


def interval(draws: Singles | Floats) -> dict[str, Floats]:
    """The median and the central 95% interval."""
    size = draws.shape[-1]
    below, fractions = np.divmod(np.array(list(QUANTILES.values())) * (size - 1), 1)
    ranks = np.minimum([below, below + 1], size - 1).astype(np.int64)
    if draws.dtype == np.float32:  # the fits' daily series, of which there are thousands
        found = _select(np.ascontiguousarray(draws, np.float32).reshape(-1, size), ranks.ravel())
    else:
        found = np.sort(np.asarray(draws, float), axis=-1)[..., ranks.ravel()]
    low, high = np.moveaxis(found.reshape(*draws.shape[:-1], *ranks.shape), -2, 0)
    values = np.moveaxis(low + fractions * (high - low), -1, 0)
    return dict(zip(QUANTILES, values, strict=True))


@compiled
def _select(rows: Singles, ranks: Ints) -> Floats:
    """Each row's values of these ranks. It sorts only the bins of a histogram that hold them."""
    result = np.empty((len(rows), len(ranks)))
    bins, kept = np.empty(rows.shape[1], np.uint32), np.empty(rows.shape[1], np.float32)
    for row in range(len(rows)):
        values = rows[row]
        least = np.float64(values.min())
        width = (values.max() - least) / (_BINS - 1)
        if not 0 < width < np.inf:
            result[row] = np.sort(values)[ranks]
            continue
        counts = np.zeros(_BINS, np.int64)
        for i in range(len(values)):
            bins[i] = (values[i] - least) / width
            counts[bins[i]] += 1
        ends, wanted = counts.cumsum(), np.zeros(_BINS, np.bool_)
        holding = np.searchsorted(ends, ranks, side="right")
        wanted[holding] = True
        n_kept = 0
        for i in range(len(values)):
            if wanted[bins[i]]:
                kept[n_kept] = values[i]
                n_kept += 1
        skipped = ends - (counts * wanted).cumsum()
        result[row] = np.sort(kept[:n_kept])[ranks - skipped[holding]]
    return result


def growth_rate(draws: Singles) -> Singles:
    """The derivative of the logarithm of a daily series (days x draws, two days at least)."""
    return derivative(np.log(np.maximum(draws, np.finfo(np.float32).tiny)))


def derivative(draws: Singles) -> Singles:
    return np.gradient(draws, axis=0, edge_order=2 if len(draws) > 2 else 1)


def volatility(logs: Singles | Floats) -> float:
    """The SD of one day's change in the growth of a series (days x draws), as the draws have it.

    Draws are smooth from day to day, so it is taken over ten.
    """
    if len(logs) <= _LAG + 2:
        return _USUAL_VOLATILITY
    growth = np.diff(logs[:, :200], axis=0)
    return float(np.sqrt(np.mean((growth[_LAG:] - growth[:-_LAG]) ** 2) / _LAG).clip(0.003, 0.03))
