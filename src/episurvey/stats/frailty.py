"""Swabs that share a household intercept, which is integrated out.

The intercept is N(0, SD) on the link's scale, with an Exponential(1) prior on the SD. Its integral
is a trapezoid rule, whose nodes follow the SD and the household's positives (`kernels._nodes`).
"""

import math

import numpy as np
from scipy import linalg

from episurvey.stats import kernels
from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.design import Design, Runs
from episurvey.stats.predictor import Place, Predictor

_NEAR = 4.0  # the squared Mahalanobis distance within which the information is reused


class HouseholdBinomial:
    """One row for each swab. The last coefficient is the SD's logarithm."""

    is_sparse = False

    def __init__(
        self, predictor: Predictor, places: tuple[Place, Place], positive: Floats, household: Ints
    ) -> None:
        first, second = sides = Design(predictor, places).sides
        self.predictor, self.n_rows = predictor, len(positive)
        self._last: tuple[Floats, Floats] | None = None
        # The kernel takes the households in falling order of their positives.
        n_positive = np.bincount(household, positive)
        household = np.argsort(np.argsort(-n_positive, kind="stable"))[household]
        negatives, positives = np.flatnonzero(positive == 0), np.flatnonzero(positive)
        runs = Runs.of(sides, negatives, household[negatives])
        positives = positives[np.argsort(household[positives], kind="stable")]
        edges = np.concatenate([[0], np.sort(n_positive[n_positive > 0])[::-1].cumsum()]).astype(
            np.int64
        )
        self._arguments = (
            first.kernel_arguments(),
            second.kernel_arguments(),
            runs.kernel_arguments(),
            household[runs.order[runs.edges[:-1]]].astype(np.uint32),
            len(n_positive),
            (edges, first.index[positives], second.index[positives]),
        )

    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        log_sd = coefficients[-1]
        if not log_sd < 4:
            return -math.inf, np.zeros(len(coefficients))
        sd = math.exp(log_sd)
        value, gradient, sd_slope = kernels.households(coefficients, sd, self._arguments)
        gradient[-1] = sd * (sd_slope - 1) + 1
        return value + log_sd - sd, gradient

    def gradients(self, points: Floats) -> Floats:
        return np.transpose([self.log_density(point)[1] for point in points.T.copy()])

    def information(self, coefficients: Floats) -> Floats:
        """The observed curvature by differences, made positive where it is not.

        It takes a gradient for each coefficient, so it is kept while the point stays near.
        """
        if self._last is not None:
            point, matrix = self._last
            if (coefficients - point) @ matrix @ (coefficients - point) < _NEAR:
                return matrix
        step, start = 1e-4, self.log_density(coefficients)[1]
        moved = [self.log_density(coefficients + m)[1] for m in step * np.eye(len(coefficients))]
        curvature = (start - np.array(moved)) / step
        values, vectors = linalg.eigh((curvature + curvature.T) / 2)
        self._last = coefficients, (vectors * np.abs(values)) @ vectors.T
        return self._last[1]
