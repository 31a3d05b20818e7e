"""Compiled log likelihoods with their gradients.

They are compiled once for all models and cached on disk. They share one file because numba
notices an edit only in the file of the function that it is asked for.
"""

import math
from typing import Any

import numpy as np

from episurvey.stats.arrays import Floats, Indices, Ints, Singles
from episurvey.stats.jit import compiled, inlined

# Below this mean, five terms of the series for log(1 - exp(-mu)) are exact to double precision.
_SERIES_LIMIT = 0.1
# `_exp` and `_chance` hold to 12 digits for arguments up to this size.
_EXP_LIMIT = 256.0
# From this mean on, 1 - p is mere rounding, which a huge mean would magnify.
_CERTAIN = 36.0
# Households with no positive are read from a table over the logarithm of their summed mu.
_TABLE_START, _TABLE_STEP, _TABLE_SIZE = -22.0, 0.05, 500
# A household's rule reaches this many SDs past its peak, if its swabs' mu lie within these bounds.
_REACH, _LOW_LOG_MU, _HIGH_LOG_MU, _HIGH_MU = 5.7, -16.0, 3.0, 20.0

# Whether the link is the logit, the sensitivity, and the false-positive rate.
Test = tuple[bool, float, float]


@inlined
def _expm1_of_part(x: float) -> float:
    """exp(x / 1024) - 1, by its series. Unlike calls to the C library, loops of it vectorise."""
    r = x / 1024
    high = 1 / 5040 + r * (1 / 40320 + r * (1 / 362880 + r * (1 / 3628800 + r / 39916800)))
    return r * (
        1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720 + r * high)))))
    )


@inlined
def _exp(x: float) -> float:
    """exp(x), as exp(x / 1024) squared ten times."""
    value = 1 + _expm1_of_part(x)
    for _ in range(10):
        value *= value
    return value


@inlined
def _chance(mu: float) -> float:
    """1 - exp(-mu), for any mu from zero up."""
    value = _expm1_of_part(-_EXP_LIMIT if mu > _EXP_LIMIT else -mu)
    for _ in range(10):
        value *= value + 2
    return -value


@compiled
def _exponentials(values: Floats) -> Floats:
    result, beyond = np.empty(len(values)), 0
    for i in range(len(values)):
        result[i] = _exp(values[i])
        beyond += abs(values[i]) > _EXP_LIMIT
    return np.exp(values) if beyond else result


@compiled
def surface_values(coefficients: Floats, side: Any) -> Floats:
    """A surface at its observed points, flattened."""
    rows, columns, entries, basis, offset = side
    weights = np.empty(len(rows) - 1)
    for row in range(len(weights)):
        total = 0.0
        for entry in range(rows[row], rows[row + 1]):
            total += entries[entry] * coefficients[columns[entry]]
        weights[row] = total
    values = np.dot(weights.reshape(-1, basis.shape[1]), basis.T).ravel()
    for i in range(len(values)):
        values[i] += offset
    return values


@compiled
def add_surface_gradient(gradient: Floats, slopes: Floats, side: Any) -> None:
    """Carry derivatives with respect to a surface's values back to the coefficients."""
    rows, columns, entries, basis, _ = side
    weights = np.dot(slopes.reshape(-1, basis.shape[0]), basis).ravel()
    for row in range(len(weights)):
        for entry in range(rows[row], rows[row + 1]):
            gradient[columns[entry]] += entries[entry] * weights[row]


@compiled
def cloglog(coefficients: Floats, data: Any) -> tuple[float, Floats]:
    """Binomial with p = 1 - exp(-mu), where mu is the product of the surfaces' exponentials.

    The negatives add -mu each, and come in `design.Runs`. Only the positives need a logarithm.
    """
    first, second, runs, negatives, first_index, second_index, positives = data
    edges, in_first, in_second = runs
    log_a, log_b = surface_values(coefficients, first), surface_values(coefficients, second)
    a, b = _exponentials(log_a), _exponentials(log_b)
    slope_a, slope_b = np.zeros(len(a)), np.zeros(len(b))
    total = 0.0
    for run in range(len(in_second)):
        shared, summed = b[in_second[run]], 0.0
        for cell in range(edges[run], edges[run + 1]):
            i, count = in_first[cell], negatives[cell]
            summed += count * a[i]
            slope_a[i] -= count * shared
        slope_b[in_second[run]] = -summed * shared
        total -= summed * shared
    for i in range(len(a)):
        slope_a[i] *= a[i]
    for cell in range(len(positives)):
        i, j = first_index[cell], second_index[cell]
        mu = a[i] * b[j]
        if mu < _SERIES_LIMIT:
            s = mu * mu
            even = s * (1 / 24 - s * (1 / 2880 - s * (1 / 181440 - s * (1 / 9676800))))
            log_p = log_a[i] + log_b[j] - mu / 2 + even
            ratio = 1 - mu / 2 + s * (1 / 12 - s * (1 / 720 - s * (1 / 30240 - s * (1 / 1209600))))
        else:
            p = -math.expm1(-mu)
            log_p, ratio = math.log(p), mu * (1 - p) / p
        total += positives[cell] * log_p
        slope_a[i] += positives[cell] * ratio
        slope_b[j] += positives[cell] * ratio
    gradient = np.zeros(len(coefficients))
    add_surface_gradient(gradient, slope_a, first)
    add_surface_gradient(gradient, slope_b, second)
    return total, gradient


@compiled
def binomial(
    values: Floats, index: Indices, negatives: Floats, positives: Floats, test: Test
) -> tuple[float, Floats, float, float]:
    """Counts from any test, on any number of surfaces.

    Gives the derivatives for the surfaces' values, and for the test's two rates.
    """
    logit_link, sensitivity, false_positive_rate = test
    exps, slopes = _exponentials(values), np.zeros(len(values))
    total, sensitivity_slope, false_positive_slope = 0.0, 0.0, 0.0
    for cell in range(len(negatives)):
        mu = 1.0
        for surface in range(index.shape[1]):
            mu *= exps[index[cell, surface]]
        infected = mu / (1 + mu) if logit_link else -math.expm1(-mu)
        clear = 1 / (1 + mu) if logit_link else 1 - infected
        p = sensitivity * infected + false_positive_rate * clear
        q = (1 - sensitivity) * infected + (1 - false_positive_rate) * clear
        p_slope = 0.0
        if negatives[cell]:
            total += negatives[cell] * math.log(q)
            p_slope -= negatives[cell] / q
        if positives[cell]:
            total += positives[cell] * math.log(p)
            p_slope += positives[cell] / p
        sensitivity_slope += p_slope * infected
        false_positive_slope += p_slope * clear
        slope = p_slope * (sensitivity - false_positive_rate) * clear
        slope *= infected if logit_link else mu
        for surface in range(index.shape[1]):
            slopes[index[cell, surface]] += slope
    return total, slopes, sensitivity_slope, false_positive_slope


@compiled
def multinomial(
    values: Floats, index: Indices, totals: Floats, counts: Floats, size: int
) -> tuple[float, Floats]:
    """Cells come in runs of `size` categories. Gives the derivatives for the surfaces' values."""
    slopes, eta, odds, total = np.zeros(len(values)), np.empty(size), np.empty(size), 0.0
    for first in range(0, len(counts), size):
        for k in range(size):
            eta[k] = 0.0
            for surface in range(index.shape[1]):
                eta[k] += values[index[first + k, surface]]
        top, summed = eta.max(), 0.0
        for k in range(size):
            odds[k] = math.exp(eta[k] - top)
            summed += odds[k]
        log_sum = top + math.log(summed)
        for k in range(size):
            total += counts[first + k] * (eta[k] - log_sum)
            residual = counts[first + k] - totals[first + k] * odds[k] / summed
            for surface in range(index.shape[1]):
                slopes[index[first + k, surface]] += residual
    return total, slopes


@inlined
def _multiply(mu: Floats, exps: Floats, rows: Indices) -> None:
    """One cell's mu in each draw, from the exponentials of its surfaces' values."""
    first, second = exps[rows[0]], exps[rows[1]]
    for draw in range(len(mu)):
        mu[draw] = first[draw] * second[draw]
    for surface in range(2, len(rows)):
        other = exps[rows[surface]]
        for draw in range(len(mu)):
            mu[draw] *= other[draw]


@inlined
def _undo_link(chance: Floats, mu: Floats, logit_link: bool) -> None:
    if logit_link:
        for draw in range(len(mu)):
            chance[draw] = mu[draw] / (1 + mu[draw])
    else:
        for draw in range(len(mu)):
            chance[draw] = _chance(mu[draw])


@compiled
def perfect_slopes(
    exps: Floats, index: Indices, tested: Floats, positives: Floats, logit_link: bool
) -> Floats:
    """The derivatives of `binomial` under a perfect test, for values x draws at once."""
    slopes, n_draws = np.zeros(exps.shape), exps.shape[1]
    mu, slope = np.empty(n_draws), np.empty(n_draws)
    for cell in range(len(tested)):
        _multiply(mu, exps, index[cell])
        n, k = tested[cell], positives[cell]
        if logit_link:
            for draw in range(n_draws):
                slope[draw] = k - n * mu[draw] / (1 + mu[draw])
        elif k:
            for draw in range(n_draws):
                slope[draw] = mu[draw] * (k / _chance(mu[draw]) - n)
        else:
            for draw in range(n_draws):
                slope[draw] = -n * mu[draw]
        for surface in range(index.shape[1]):
            row = slopes[index[cell, surface]]
            for draw in range(n_draws):
                row[draw] += slope[draw]
    return slopes


@compiled
def cell_chances(exps: Floats, index: Indices, logit_link: bool) -> Singles:
    """Each cell's probability of infection, as cells x draws."""
    result = np.empty((len(index), exps.shape[1]), np.float32)
    mu, chance = np.empty(exps.shape[1]), np.empty(exps.shape[1])
    for cell in range(len(index)):
        _multiply(mu, exps, index[cell])
        _undo_link(chance, mu, logit_link)
        row = result[cell]
        for draw in range(len(mu)):
            row[draw] = chance[draw]
    return result


@compiled
def add_to_margins(
    totals: Floats, exps: Floats, index: Indices, people: Floats, margins: Indices, logit_link: bool
) -> None:
    """Adds each cell's positive people, in each draw, to each of its margins."""
    mu, chance = np.empty(exps.shape[1]), np.empty(exps.shape[1])
    for cell in range(len(index)):
        size = people[cell]
        if size:
            _multiply(mu, exps, index[cell])
            _undo_link(chance, mu, logit_link)
            for grouping in range(margins.shape[1]):
                row = totals[margins[cell, grouping]]
                for draw in range(len(mu)):
                    row[draw] += size * chance[draw]


@compiled
def households(coefficients: Floats, sd: float, data: Any) -> tuple[float, Floats, float]:
    """Swabs with a shared household intercept. Also gives the derivative for its SD.

    A household's negatives matter only through their summed mu. They come in `design.Runs`.
    """
    first, second, runs, run_household, n_households, positives = data
    edges, in_first, in_second = runs
    positive_edges, first_index, second_index = positives
    a = _exponentials(surface_values(coefficients, first))
    b = _exponentials(surface_values(coefficients, second))
    run_mus, negative_mus = np.empty(len(in_second)), np.zeros(n_households)
    for run in range(len(in_second)):
        summed = 0.0
        for swab in range(edges[run], edges[run + 1]):
            summed += a[in_first[swab]]
        run_mus[run] = summed * b[in_second[run]]
        negative_mus[run_household[run]] += run_mus[run]
    total, sd_slope, per_mu, positive_slopes = _integrate_households(
        negative_mus, a[first_index] * b[second_index], positive_edges, sd
    )
    slope_a, slope_b = np.zeros(len(a)), np.zeros(len(b))
    for run in range(len(in_second)):
        slope = per_mu[run_household[run]]
        slope_b[in_second[run]] += slope * run_mus[run]
        slope *= b[in_second[run]]
        for swab in range(edges[run], edges[run + 1]):
            slope_a[in_first[swab]] += slope
    for i in range(len(a)):
        slope_a[i] *= a[i]
    for swab in range(len(positive_slopes)):
        slope_a[first_index[swab]] += positive_slopes[swab]
        slope_b[second_index[swab]] += positive_slopes[swab]
    gradient = np.zeros(len(coefficients))
    add_surface_gradient(gradient, slope_a, first)
    add_surface_gradient(gradient, slope_b, second)
    return total, gradient, sd_slope


@compiled
def _integrate_households(
    negative_mus: Floats, positive_mus: Floats, edges: Ints, sd: float
) -> tuple[float, float, Floats, Floats]:
    """The log likelihood, and its derivatives for the SD, `negative_mus` and log(`positive_mus`).

    Households come in falling order of their positives, and `edges` cuts `positive_mus` among those
    that have any.
    """
    n_infected = len(edges) - 1
    rule_positives, rule = 0, _nodes(sd, 0)
    per_mu, slopes = np.empty(len(negative_mus)), np.empty(len(positive_mus))
    values, sd_slopes = np.empty(_TABLE_SIZE), np.empty(_TABLE_SIZE)
    for row in range(_TABLE_SIZE):
        summed = math.exp(_TABLE_START + row * _TABLE_STEP)
        values[row], _, sd_slopes[row] = _integrate(summed, positive_mus, 0, 0, rule, slopes)
    positions = (np.log(negative_mus) - _TABLE_START) / _TABLE_STEP
    total, sd_slope = 0.0, 0.0
    for household in range(len(negative_mus)):
        summed, position = negative_mus[household], positions[household]
        if household >= n_infected and 1 <= position < _TABLE_SIZE - 2:
            i = np.uint64(position) - np.uint64(1)
            t = position - 1 - i
            value, slope = _cubic(t, values, i)
            slope /= _TABLE_STEP * summed
            by_sd = _cubic(t, sd_slopes, i)[0]
        else:
            start, stop = edges[min(household, n_infected)], edges[min(household + 1, n_infected)]
            if stop - start != rule_positives:
                rule_positives, rule = stop - start, _nodes(sd, stop - start)
            value, slope, by_sd = _integrate(summed, positive_mus, start, stop, rule, slopes)
        total += value
        sd_slope += by_sd
        per_mu[household] = slope
    return total, sd_slope, per_mu, slopes


@compiled
def _nodes(sd: float, n_positive: int) -> tuple[Any, Floats, Floats, Floats]:
    """A trapezoid rule for a standard normal z: its nodes, weights, exp(sd z), and room to work.

    The rule's error is the integrand's Fourier transform at 2 pi / step. With k positives the
    integrand is like a gamma density of shape k in exp(sd z), so the step shrinks with the SD and
    with the root of k. Each positive also pulls z up by the SD, until infection is certain.
    """
    k = max(n_positive, 1)
    step = 2 * math.pi / math.hypot(sd * (7 + 5.5 * math.sqrt(k)), 6.5)
    lowest = -math.hypot(min(_HIGH_MU * sd, _HIGH_LOG_MU / sd), _REACH) - 1
    highest = min(k * sd + _REACH, math.hypot(_LOW_LOG_MU / sd, _REACH))
    size = 8 * math.ceil((highest - lowest) / step / 8)  # whole vector registers
    nodes = lowest + step * np.arange(size)
    weights = _exponentials(-(nodes**2) / 2) * step / math.sqrt(2 * math.pi)
    factors = _exponentials(np.minimum(sd * nodes, _EXP_LIMIT))
    return nodes, weights, factors, np.empty((2 + n_positive, size))


@compiled
def _integrate(
    negative_mu: float, positive_mus: Floats, start: int, stop: int, rule: Any, slopes: Floats
) -> tuple[float, float, float]:
    """One household's log likelihood, and its derivatives for `negative_mu` and for the SD.

    Its positives are those from `start` to `stop`, whose derivatives it writes into `slopes`.
    """
    nodes, weights, factors, work = rule
    # Terms are taken relative to the lowest node's, so that a large mu does not underflow.
    floor = negative_mu * factors[0]
    for node in range(len(nodes)):
        load = negative_mu * factors[node]
        work[0, node] = 0.0 if load - floor > _EXP_LIMIT else weights[node] * _exp(floor - load)
        work[1, node] = -load
    for swab in range(start, stop):
        row, positive_mu = 2 + swab - start, positive_mus[swab]
        for node in range(len(nodes)):
            mu = positive_mu * factors[node]
            p = _chance(mu)
            work[0, node] *= p
            work[row, node] = mu * (1 - p) / p if mu < _CERTAIN else 0.0
    mass, negative_slope, sd_slope = 0.0, 0.0, 0.0
    for node in range(len(nodes)):
        mass += work[0, node]
        negative_slope -= work[0, node] * factors[node]
        sd_slope += work[0, node] * work[1, node] * nodes[node]
    for swab in range(start, stop):
        row, slope = 2 + swab - start, 0.0
        for node in range(len(nodes)):
            slope += work[0, node] * work[row, node]
            sd_slope += work[0, node] * work[row, node] * nodes[node]
        slopes[swab] = slope / mass
    return np.log(mass) - floor, negative_slope / mass, sd_slope / mass


@inlined
def _cubic(t: float, table: Floats, first: np.uint64) -> tuple[float, float]:
    """The cubic through four values from `first` on, and its slope, `t` beyond the second."""
    before, here = table[first], table[first + np.uint64(1)]
    after, beyond = table[first + np.uint64(2)], table[first + np.uint64(3)]
    square = (before + after) / 2 - here
    cube = (beyond - before) * (1 / 6) + (here - after) / 2
    linear = after - here - square - cube
    return here + t * (linear + t * (square + t * cube)), linear + t * (2 * square + 3 * t * cube)
