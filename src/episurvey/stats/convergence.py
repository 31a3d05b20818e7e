"""Rank-normalised split R-hat and bulk ESS (Vehtari et al. 2021), for many quantities at once.

ArviZ takes one quantity at a time, which for thousands of daily estimates lasts longer than the
sampling. The tests hold these to its values.
"""

import numpy as np
from scipy import fft, special

from episurvey.stats.arrays import Floats, Ints, Singles
from episurvey.stats.jit import compiled

_CHUNK = 256


def rhat_and_ess(values: Singles, chains: int) -> tuple[Floats, Floats]:
    """`values` is quantities x draws, with one chain's draws after another's."""
    parts = [
        _diagnose(values[start : start + _CHUNK], chains) for start in range(0, len(values), _CHUNK)
    ]
    return np.concatenate([p[0] for p in parts]), np.concatenate([p[1] for p in parts])


def _diagnose(values: Singles, chains: int) -> tuple[Floats, Floats]:
    by_chain = values.reshape(len(values), chains, -1)
    half = by_chain.shape[2] // 2
    halves = np.concatenate([by_chain[:, :, :half], by_chain[:, :, -half:]], axis=1)
    bulk = _normal_scores(halves)
    tails = _normal_scores(np.abs(halves - np.median(halves, axis=(1, 2), keepdims=True)))
    with np.errstate(invalid="ignore", divide="ignore"):  # NaN where a quantity never moves
        return np.maximum(_rhat(bulk), _rhat(tails)), _ess(bulk)


def _normal_scores(halves: Singles) -> Floats:
    flat = halves.reshape(len(halves), -1)
    size = flat.shape[1]
    by_half_rank = special.ndtri((np.arange(2, 2 * size + 1) / 2 - 3 / 8) / (size + 1 / 4))
    return _assign(flat, np.argsort(flat, axis=1), by_half_rank).reshape(halves.shape)


@compiled
def _assign(values: Singles, order: Ints, by_half_rank: Floats) -> Floats:
    """Each value's score. Equal values share their mean rank."""
    result = np.empty(values.shape)
    for row in range(len(values)):
        own, places, first = values[row], order[row], 0
        for last in range(len(own)):
            if last + 1 == len(own) or own[places[last + 1]] != own[places[last]]:
                for position in range(first, last + 1):
                    result[row, places[position]] = by_half_rank[first + last]
                first = last + 1
    return result


def _variances(scores: Floats) -> tuple[Floats, Floats]:
    """The variance within chains, and the estimate that also counts their disagreement."""
    length = scores.shape[2]
    within = scores.var(axis=2, ddof=1).mean(axis=1)
    return within, within * (length - 1) / length + scores.mean(axis=2).var(axis=1, ddof=1)


def _rhat(scores: Floats) -> Floats:
    within, pooled = _variances(scores)
    return np.sqrt(pooled / within)


def _ess(scores: Floats) -> Floats:
    """Sums autocorrelations by Geyer's initial monotone sequence."""
    _, n_chains, length = scores.shape
    within, pooled = _variances(scores)
    padded = fft.next_fast_len(2 * length, real=True)
    spectrum = fft.rfft((scores - scores.mean(axis=2, keepdims=True)).astype(np.float32), padded)
    power = (spectrum.real**2 + spectrum.imag**2).mean(axis=1)
    autocovariance = fft.irfft(power, padded)[:, : length // 2 * 2] / length
    correlation = 1 - (within[:, None] - autocovariance) / pooled[:, None]
    correlation[:, 0] = 1
    pairs = correlation[:, 0::2] + correlation[:, 1::2]
    pairs[:, -1] = 0
    monotone = np.minimum.accumulate(pairs, axis=1).clip(min=0)
    next_even = correlation[np.arange(len(scores)), 2 * np.argmax(pairs <= 0, axis=1)]
    time = 2 * monotone.sum(axis=1) - 1 + next_even.clip(min=0)
    total = n_chains * length
    return total / np.maximum(time, 1 / np.log10(total))
