"""Rank-normalised split R-hat, bulk ESS and tail ESS (Vehtari et al. 2021), of many quantities.

ArviZ takes one quantity at a time, which for thousands of daily estimates lasts longer than the
sampling. The tests hold these to its values.
"""

import numpy as np
from scipy import special

from episurvey.stats.arrays import Floats, Ints, Singles
from episurvey.stats.jit import compiled

_TAILS = (0.05, 0.95)
_BITS = 11
_MASK = np.uint64(2**_BITS - 1)


def rhat_and_ess(values: Singles, chains: int) -> Floats:
    """Rows of R-hat, bulk ESS and tail ESS, with a column for each quantity.

    `values` is quantities x draws, with one chain's draws after another's. All three are NaN
    for a quantity that never moves, or is not always finite.
    """
    by_chain = values.reshape(len(values), chains, -1)
    half = by_chain.shape[2] // 2
    if by_chain.shape[2] % 2:
        by_chain = np.delete(by_chain, half, axis=2)
    size = 2 * half * chains
    by_half_rank = special.ndtri((np.arange(2, 2 * size + 1) / 2 - 3 / 8) / (size + 1 / 4))
    rows = np.ascontiguousarray(by_chain.reshape(-1, size), np.float32)
    return _diagnose(rows, 2 * chains, by_half_rank)


@compiled
def _diagnose(values: Singles, halves: int, by_half_rank: Floats) -> Floats:
    result = np.full((3, len(values)), np.nan)
    for row in range(len(values)):
        order = _order(values[row])
        ordered = values[row][order].astype(np.float64)
        if not 0 < ordered[-1] - ordered[0] < np.inf:
            continue
        bulk = _scores(ordered, order, by_half_rank).reshape(halves, -1)
        within, pooled = _centre(bulk)
        distances, places = _fold(ordered, order)
        tail_within, tail_pooled = _centre(
            _scores(distances, places, by_half_rank).reshape(halves, -1)
        )
        result[0, row] = np.sqrt(np.maximum(pooled / within, tail_pooled / tail_within))
        result[1, row] = _ess(bulk, within, pooled)
        result[2, row] = _tail_ess(values[row], ordered, halves)
    return result


@compiled
def _tail_ess(values: Singles, ordered: Floats, halves: int) -> float:
    """The lesser ESS of whether a draw lies under the 5% quantile, and under the 95% one."""
    least = np.inf
    for share in _TAILS:
        limit = ordered[int(share * (len(ordered) - 1))]
        if limit == ordered[-1]:  # draws that pile up at a bound fix that limit exactly
            least = min(least, len(ordered))
            continue
        under = (values <= limit).astype(np.float64).reshape(halves, -1)
        within, pooled = _centre(under)
        least = min(least, _ess(under, within, pooled))
    return least


@compiled
def _order(values: Singles) -> Ints:
    """A radix sort, which on rows of draws takes a quarter of the time of `np.argsort`."""
    bits, size = values.view(np.uint32), len(values)
    # Each entry is a key that sorts as the number does, followed by its position.
    entries, spare = np.empty(size, np.uint64), np.empty(size, np.uint64)
    for i in range(size):
        key = np.uint32(bits[i] ^ (0xFFFFFFFF if bits[i] >> 31 else 0x80000000))
        entries[i] = np.uint64(key) << np.uint64(32) | np.uint64(i)
    starts = np.empty(2**_BITS, np.uint32)
    for digit in range(3):
        shift = np.uint64(32 + digit * _BITS)
        starts[:] = 0
        for entry in entries:
            starts[entry >> shift & _MASK] += 1
        below = 0
        for i in range(len(starts)):
            below, starts[i] = below + starts[i], below
        for entry in entries:
            bucket = entry >> shift & _MASK
            spare[starts[bucket]] = entry
            starts[bucket] += 1
        entries, spare = spare, entries
    return (entries & np.uint64(0xFFFFFFFF)).astype(np.int64)


@compiled
def _fold(ordered: Floats, order: Ints) -> tuple[Floats, Ints]:
    """The distances from the median in rising order, and where each came from."""
    size = len(ordered)
    low, high = 0, size - 1
    median = (ordered[size // 2 - 1] + ordered[size // 2]) / 2
    distances, places = np.empty(size), np.empty_like(order)
    for rank in range(size - 1, -1, -1):
        below, above = median - ordered[low], ordered[high] - median
        from_below = below > above
        distances[rank] = max(below, above)
        places[rank] = order[low if from_below else high]
        low, high = low + from_below, high - 1 + from_below
    return distances, places


@compiled
def _scores(ordered: Floats, places: Ints, by_half_rank: Floats) -> Floats:
    """Each value's normal score, back in its place. Equal values share their mean rank."""
    result, first = np.empty(len(ordered)), 0
    for last in range(len(ordered)):
        if last + 1 == len(ordered) or ordered[last + 1] != ordered[last]:
            for rank in range(first, last + 1):
                result[places[rank]] = by_half_rank[first + last]
            first = last + 1
    return result


@compiled
def _centre(scores: Floats) -> tuple[float, float]:
    """Subtracts each chain's mean, in place.

    Gives the variance within chains, and the estimate that also counts their disagreement.
    """
    n_chains, length = scores.shape
    means = np.empty(n_chains)
    for chain in range(n_chains):
        means[chain] = scores[chain].sum() / length
        for draw in range(length):
            scores[chain, draw] -= means[chain]
    spread = _autocovariance(scores, 0)
    return spread * length / (length - 1), spread + means.var() * n_chains / (n_chains - 1)


@compiled
def _autocovariance(centred: Floats, lag: int) -> float:
    total = 0.0
    for chain in range(len(centred)):
        earlier, later = centred[chain], centred[chain, lag:]
        for draw in range(len(later)):
            total += earlier[draw] * later[draw]
    return total / centred.size


@compiled
def _ess(centred: Floats, within: float, pooled: float) -> float:
    """Sums autocorrelations by Geyer's initial monotone sequence."""
    time, smallest, last = -1.0, np.inf, centred.shape[1] // 2 * 2 - 2
    for lag in range(0, last + 1, 2):
        even = 1 - (within - _autocovariance(centred, lag)) / pooled if lag else 1.0
        pair = even + 1 - (within - _autocovariance(centred, lag + 1)) / pooled
        if pair <= 0 or lag == last:
            time += max(even, 0.0)
            break
        smallest = min(smallest, pair)
        time += 2 * smallest
    return centred.size / max(time, 1 / np.log10(centred.size))
