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
                even = s * (1 / 24 - s * (1 / 2880 - s * (1 / 181440 - s / 9676800)))
                log_p = log_a[i] + log_b[j] - mu / 2 + even
                ratio = 1 - mu / 2 + s * (1 / 12 - s * (1 / 720 - s * (1 / 30240 - s / 1209600)))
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
    logit_link: bool,
    sensitivity: float,
    false_positive_rate: float,
) -> tuple[float, Floats, float, float]:
    """Binomial counts from an imperfect test. Also gives the derivatives for its two rates."""
    a = np.exp(surface_values(coefficients, first))
    b = np.exp(surface_values(coefficients, second))
    slope_a, slope_b = np.zeros(len(a)), np.zeros(len(b))
    total, sensitivity_slope, false_positive_slope = 0.0, 0.0, 0.0
    for cell in range(len(negatives)):
        i, j = first_index[cell], second_index[cell]
        mu = a[i] * b[j]
        infected = mu / (1 + mu) if logit_link else -math.expm1(-mu)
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
