"""Compiled log likelihoods with their gradients.

They are compiled once for all models and cached on disk. They share one file because numba
notices an edit only in the file of the function that it is asked for.
"""

import math
from typing import Any

import numpy as np

from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.jit import compiled

# Below this mean, five terms of the series for log(1 - exp(-mu)) are exact to double precision.
_SERIES_LIMIT = 0.1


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
def cloglog(
    coefficients: Floats,
    first: Any,
    second: Any,
    first_index: Ints,
    second_index: Ints,
    negatives: Floats,
    positives: Floats,
) -> tuple[float, Floats]:
    """Binomial with p = 1 - exp(-mu), where mu is the product of the surfaces' exponentials.

    `positives` covers the leading cells: those with a positive. The others need no logarithm.
    """
    log_a, log_b = surface_values(coefficients, first), surface_values(coefficients, second)
    a, b = np.exp(log_a), np.exp(log_b)
    slope_a, slope_b = np.zeros(len(a)), np.zeros(len(b))
    total = 0.0
    for cell in range(len(negatives)):
        i, j = first_index[cell], second_index[cell]
        mu = a[i] * b[j]
        slope = -negatives[cell] * mu
        total += slope
        if cell < len(positives):
            if mu < _SERIES_LIMIT:
                s = mu * mu
                even = s * (1 / 24 - s * (1 / 2880 - s * (1 / 181440 - s * (1 / 9676800))))
                log_p = log_a[i] + log_b[j] - mu / 2 + even
                ratio = (
                    1 - mu / 2 + s * (1 / 12 - s * (1 / 720 - s * (1 / 30240 - s * (1 / 1209600))))
                )
            else:
                p = -math.expm1(-mu)
                log_p, ratio = math.log(p), mu * (1 - p) / p
            total += positives[cell] * log_p
            slope += positives[cell] * ratio
        slope_a[i] += slope
        slope_b[j] += slope
    gradient = np.zeros(len(coefficients))
    add_surface_gradient(gradient, slope_a, first)
    add_surface_gradient(gradient, slope_b, second)
    return total, gradient


@compiled
def misclassified(
    coefficients: Floats,
    first: Any,
    second: Any,
    first_index: Ints,
    second_index: Ints,
    negatives: Floats,
    positives: Floats,
    test: tuple[bool, float, float],
) -> tuple[float, Floats, float, float]:
    """Binomial counts from an imperfect test. Also gives the derivatives for its two rates."""
    logit_link, sensitivity, false_positive_rate = test
    a = np.exp(surface_values(coefficients, first))
    b = np.exp(surface_values(coefficients, second))
    slope_a, slope_b = np.zeros(len(a)), np.zeros(len(b))
    total, sensitivity_slope, false_positive_slope = 0.0, 0.0, 0.0
    for cell in range(len(negatives)):
        i, j = first_index[cell], second_index[cell]
        mu = a[i] * b[j]
        infected = mu / (1 + mu) if logit_link else _chance(mu)
        clear = 1 / (1 + mu) if logit_link else 1 - infected
        p = sensitivity * infected + false_positive_rate * clear
        q = (1 - sensitivity) * infected + (1 - false_positive_rate) * clear
        total += negatives[cell] * math.log(q)
        p_slope = -negatives[cell] / q
        if cell < len(positives):
            total += positives[cell] * math.log(p)
            p_slope += positives[cell] / p
        sensitivity_slope += p_slope * infected
        false_positive_slope += p_slope * clear
        slope = p_slope * (sensitivity - false_positive_rate) * clear
        slope *= infected if logit_link else mu
        slope_a[i] += slope
        slope_b[j] += slope
    gradient = np.zeros(len(coefficients))
    add_surface_gradient(gradient, slope_a, first)
    add_surface_gradient(gradient, slope_b, second)
    return total, gradient, sensitivity_slope, false_positive_slope


# Households with no positive are read from a table over the logarithm of their summed mu.
_TABLE_START, _TABLE_STEP, _TABLE_SIZE = -22.0, 0.05, 500


@compiled
def _integrate_household(
    negative_mu: float,
    positive_mus: Floats,
    factors: Floats,
    nodes: Floats,
    weights: Floats,
    work: Floats,
) -> tuple[float, float, float]:
    """The log likelihood, and its derivatives for log(negative_mu) and for the SD.

    Leaves the derivative for each positive's log(mu) in the first row of `work`.
    """
    slopes, ratios = work[0, : len(positive_mus)], work[1]
    slopes[:] = 0
    # Terms are taken relative to the lowest node's, so that a large mu does not underflow.
    floor = negative_mu * factors[0]
    mass, negative_slope, sd_slope = 0.0, 0.0, 0.0
    for node in range(len(nodes)):
        load = negative_mu * factors[node]
        if load - floor > 36 + 3 * len(positive_mus):
            break
        rest = load - floor
        term = weights[node] * (1 - _chance(rest) if rest < 1 else math.exp(-rest))
        slope = -load
        for k in range(len(positive_mus)):
            mu = positive_mus[k] * factors[node]
            p = _chance(mu)
            ratios[k] = mu * (1 - p) / p
            term *= p
            slope += ratios[k]
        mass += term
        negative_slope -= term * load
        sd_slope += term * slope * nodes[node]
        for k in range(len(positive_mus)):
            slopes[k] += term * ratios[k]
    slopes /= mass
    return np.log(mass) - floor, negative_slope / mass, sd_slope / mass


@compiled
def households(coefficients: Floats, sd: float, data: Any) -> tuple[float, Floats, float]:
    """Swabs with a shared household intercept. Also gives the derivative for its SD."""
    first, second, first_index, second_index, edges, nodes, weights = data
    a = np.exp(surface_values(coefficients, first))
    b = np.exp(surface_values(coefficients, second))
    slope_a, slope_b = np.zeros(len(a)), np.zeros(len(b))
    factors = np.exp(sd * nodes)
    work = np.empty((3, (edges[2::2] - edges[:-1:2]).max()))
    mus = work[2]
    values, sd_slopes = np.empty(_TABLE_SIZE), np.empty(_TABLE_SIZE)
    for row in range(_TABLE_SIZE):
        summed = math.exp(_TABLE_START + row * _TABLE_STEP)
        values[row], _, sd_slopes[row] = _integrate_household(
            summed, mus[:0], factors, nodes, weights, work
        )
    total, sd_slope = 0.0, 0.0
    # No slices on the common path: each would cost an atomic reference count.
    for household in range(len(edges) // 2):
        start, split, stop = (
            edges[2 * household],
            edges[2 * household + 1],
            edges[2 * household + 2],
        )
        summed = 0.0
        for swab in range(start, split):
            summed += a[first_index[swab]] * b[second_index[swab]]
        position = (np.log(summed) - _TABLE_START) / _TABLE_STEP
        if split == stop and 1 <= position < _TABLE_SIZE - 2:
            i, t = int(position), position - int(position)
            value, slope = _cubic(t, values[i - 1], values[i], values[i + 1], values[i + 2])
            slope /= _TABLE_STEP
            sd_slope += _cubic(
                t, sd_slopes[i - 1], sd_slopes[i], sd_slopes[i + 1], sd_slopes[i + 2]
            )[0]
        else:
            for swab in range(split, stop):
                mus[swab - split] = a[first_index[swab]] * b[second_index[swab]]
            value, slope, own = _integrate_household(
                summed, mus[: stop - split], factors, nodes, weights, work
            )
            sd_slope += own
            for swab in range(split, stop):
                slope_a[first_index[swab]] += work[0, swab - split]
                slope_b[second_index[swab]] += work[0, swab - split]
        total += value
        per_mu = slope / summed
        for swab in range(start, split):
            own = per_mu * a[first_index[swab]] * b[second_index[swab]]
            slope_a[first_index[swab]] += own
            slope_b[second_index[swab]] += own
    gradient = np.zeros(len(coefficients))
    add_surface_gradient(gradient, slope_a, first)
    add_surface_gradient(gradient, slope_b, second)
    return total, gradient, sd_slope


@compiled
def _chance(mu: float) -> float:
    """1 - exp(-mu). Most values are small, and for them a short series is exact and far quicker."""
    if mu < 0.02:
        return mu * (
            1 - mu * (1 / 2 - mu * (1 / 6 - mu * (1 / 24 - mu * (1 / 120 - mu * (1 / 720)))))
        )
    return 1 - math.exp(-mu)


@compiled
def _cubic(
    t: float, before: float, here: float, after: float, beyond: float
) -> tuple[float, float]:
    """The cubic through values at -1, 0, 1 and 2, and its slope, at t."""
    square = (before + after) / 2 - here
    cube = (beyond - before) / 6 + (here - after) / 2
    linear = after - here - square - cube
    return here + t * (linear + t * (square + t * cube)), linear + t * (2 * square + 3 * t * cube)
