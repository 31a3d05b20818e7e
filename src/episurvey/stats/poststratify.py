"""Poststratification: each draw's cell probabilities, averaged with population weights."""

from collections.abc import Callable

import numpy as np

from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.predictor import Predictor


def poststratify(
    predictor: Predictor,
    coefficients: Floats,
    population: Floats,
    chance: Callable[[Floats], Floats],
) -> Singles:
    """Margins x points x draws.

    `population` is margins x levels of the first surface x levels of the second, and is zero
    outside each margin. Points are taken one at a time, so memory does not grow with their number
    beyond the result. `chance` undoes the link, given the predictor's exponential.
    """
    first, second = predictor.surfaces
    shares = population.reshape(len(population), -1)
    shares = shares / shares.sum(axis=1, keepdims=True)
    first_weights, second_weights = (
        np.ascontiguousarray(surface.weights(coefficients).transpose(1, 0, 2))
        for surface in predictor.surfaces
    )
    result = np.empty((len(population), len(first.basis), len(coefficients)), np.float32)
    for point in range(len(first.basis)):
        a = first_weights @ first.basis[point] + first.offset
        b = second_weights @ second.basis[point] + second.offset
        probabilities = chance(np.exp(a.clip(max=300))[:, None] * np.exp(b.clip(max=300)))
        result[:, point] = shares @ probabilities.reshape(-1, len(coefficients))
    return result
