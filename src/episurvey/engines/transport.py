"""Coordinates in which the posterior is nearly a standard normal, whatever the SDs are.

Under the Laplace approximation, a block's posterior given the blocks before it is Gaussian. In the
eigenvectors of its precision, coordinate i has

    variance v = 1 / (h + 1 / SD^2)        mean v * (g - C @ earlier coordinates)

where h, g and C come from the data alone. The sampler moves in z = (coordinate - mean) / sqrt(v).
So a direction that the data fix is centred, one that they leave open is non-centred, and the
balance shifts as the SD moves, which removes the funnel. It is a change of variables with its
Jacobian: a poor approximation costs speed, never correctness.

A point of the sampler is z for each coefficient, then log(excess) for each learned SD.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import linalg

from episurvey.stats.arrays import Floats, Ints, Singles
from episurvey.stats.jit import compiled
from episurvey.stats.laplace import Laplace
from episurvey.stats.likelihood import Likelihood
from episurvey.stats.priors import Prior

# Gives a shift of the coefficients that depends only on the last few, which it leaves alone, and
# the shift's derivatives for those.
Shear = Callable[[Floats], tuple[Floats, Floats]]


class Transport:
    def __init__(
        self, prior: Prior, likelihood: Likelihood, fit: Laplace, shear: Shear | None = None
    ) -> None:
        self._likelihood, self._shear = likelihood, shear
        self._sizes = np.diff(prior.edges)
        self._edges = np.array(prior.edges)
        self._sd_priors = np.array(
            [(block.sd.floor, block.sd.scale, block.sd.power) for block in prior.blocks], float
        )
        self._matrix, self._h, self._g = _conditionals(prior, fit)
        self.centre = np.concatenate([np.zeros(len(fit.mode)), prior.theta(fit.sds)])

    def constrain(self, point: Floats) -> Floats:
        """The coefficients."""
        coefficients = self._forward(point)[0]
        return coefficients + (self._shear(coefficients)[0] if self._shear else 0)

    def log_density(self, point: Floats) -> tuple[float, Floats]:
        """The log posterior in the sampler's coordinates, up to a constant, and its gradient."""
        coefficients, sds, rotated, variances = self._forward(point)
        if self._shear:
            shift, derivatives = self._shear(coefficients)
            coefficients += shift
        value, slopes = self._likelihood.log_density(coefficients)
        if self._shear:
            pulls = coefficients / np.repeat(sds * sds, self._sizes)
            slopes[-derivatives.shape[1] :] += (slopes - pulls) @ derivatives
        rest, gradient = _backward(
            point,
            slopes,
            coefficients,
            sds,
            rotated,
            variances,
            self._edges,
            self._sd_priors,
            self._matrix,
        )
        return value + rest, gradient

    def _forward(self, point: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        return _forward(point, self._edges, self._sd_priors, self._matrix, self._h, self._g)


def _conditionals(prior: Prior, fit: Laplace) -> tuple[Singles, Floats, Floats]:
    """One matrix with the rotations on its diagonal blocks and C below them; then h and g.

    The matrix is single precision because reading it is the main cost of a large model. Its
    rounding changes the coordinates a little, and the Jacobian by a constant.
    """
    size = len(fit.mode)
    root = linalg.cholesky(fit.covariance, lower=True)
    inverse_root = linalg.solve_triangular(root, np.eye(size), lower=True)
    matrix = np.zeros((size, size), np.float32)
    h, g, mode = np.empty(size), np.empty(size), np.empty(size)
    for part, sd in zip(prior.slices, fit.sds, strict=True):
        earlier = slice(part.start)
        diagonal_block = inverse_root[part, part]
        precision, rotation = linalg.eigh(diagonal_block.T @ diagonal_block)
        matrix[part, part] = rotation
        matrix[part, earlier] = rotation.T @ diagonal_block.T @ inverse_root[part, earlier]
        inverse_root[:, part] = inverse_root[:, part] @ rotation
        mode[part] = rotation.T @ fit.mode[part]
        h[part] = np.maximum(precision - sd**-2.0, 0)
        g[part] = precision * mode[part] + matrix[part, earlier] @ mode[earlier]
    return matrix, h, g


@compiled
def _dot(row: Singles, values: Floats) -> float:
    total = 0.0
    for j in range(len(row)):
        total += row[j] * values[j]
    return total


@compiled
def _add_multiple(target: Floats, row: Singles, multiple: float) -> None:
    for j in range(len(row)):
        target[j] += row[j] * multiple


@compiled
def _forward(
    point: Floats, edges: Ints, sd_priors: Floats, matrix: Singles, h: Floats, g: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """A point's coefficients and SDs, and the rotated coordinates with their variances v."""
    size = len(h)
    coefficients, rotated, variances = np.empty(size), np.empty(size), np.empty(size)
    sds = np.empty(len(sd_priors))
    position = size
    for block in range(len(sds)):
        start, stop = edges[block], edges[block + 1]
        sds[block] = sd_priors[block, 0]
        if sd_priors[block, 1] > 0:
            sds[block] += math.exp(point[position])
            position += 1
        for i in range(start, stop):
            variances[i] = 1 / (h[i] + 1 / (sds[block] * sds[block]))
            mean = variances[i] * (g[i] - _dot(matrix[i, :start], rotated))
            rotated[i] = mean + math.sqrt(variances[i]) * point[i]
        for i in range(start, stop):
            coefficients[i] = _dot(matrix[i, start:stop], rotated[start:stop])
    return coefficients, sds, rotated, variances


@compiled
def _backward(
    point: Floats,
    slopes: Floats,
    coefficients: Floats,
    sds: Floats,
    rotated: Floats,
    variances: Floats,
    edges: Ints,
    sd_priors: Floats,
    matrix: Singles,
) -> tuple[float, Floats]:
    """The log prior and log Jacobian, and the whole gradient given the likelihood's `slopes`."""
    gradient, rotated_slopes = np.empty(len(point)), np.zeros(len(rotated))
    total, position = 0.0, len(point)
    for block in range(len(sds) - 1, -1, -1):
        start, stop = edges[block], edges[block + 1]
        precision = 1 / (sds[block] * sds[block])
        log_sd_slope = 0.0
        for i in range(start, stop):
            pull = precision * coefficients[i]
            total -= pull * coefficients[i] / 2
            log_sd_slope += pull * coefficients[i] - 1
            _add_multiple(rotated_slopes[start:stop], matrix[i, start:stop], slopes[i] - pull)
        for i in range(start, stop):
            root = math.sqrt(variances[i])
            total += math.log(root)
            gradient[i] = rotated_slopes[i] * root
            _add_multiple(rotated_slopes, matrix[i, :start], -rotated_slopes[i] * variances[i])
            twice_log_variance_slope = rotated_slopes[i] * (2 * rotated[i] - root * point[i]) + 1
            log_sd_slope += twice_log_variance_slope * variances[i] * precision
        scale, power = sd_priors[block, 1], sd_priors[block, 2]
        if scale > 0:
            position -= 1
            excess = math.exp(point[position])
            decay = (excess / scale) ** power
            total += point[position] - decay / power - (stop - start) * math.log(sds[block])
            gradient[position] = log_sd_slope * excess / sds[block] + 1 - decay
    return total, gradient
