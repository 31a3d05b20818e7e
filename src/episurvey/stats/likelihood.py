"""Likelihoods of counts in cells, as functions of a model's coefficients."""

from typing import Protocol

import numpy as np

from episurvey.stats import kernels
from episurvey.stats.arrays import Floats
from episurvey.stats.design import Runs, sides_of, weighted_crossproduct
from episurvey.stats.predictor import Place, Predictor


class Likelihood(Protocol):
    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        """The log likelihood, up to a constant, and its gradient."""

    def information(self, coefficients: Floats) -> Floats:
        """The Fisher information, or an approximation: it only guides the sampler."""


def inverse_cloglog(eta: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return chance_of_mean(np.exp(eta))


def chance_of_mean(mu: Floats) -> Floats:
    """The inverse of the complementary log-log link, given the predictor's exponential."""
    return kernels.chances(mu.ravel()).reshape(mu.shape)


def chance_of_odds(odds: Floats) -> Floats:
    """The inverse of the logit link, likewise."""
    return odds / (1 + odds)


class CloglogBinomial:
    """Binomial counts in cells, with a complementary log-log link. They need not be whole."""

    def __init__(
        self, predictor: Predictor, places: tuple[Place, Place], tested: Floats, positive: Floats
    ) -> None:
        self._predictor, self._places, self._tested = predictor, places, tested
        first, second = self._sides = sides_of(predictor, places)
        runs, found = Runs.of(self._sides, np.arange(len(tested))), np.flatnonzero(positive)
        self._arguments = (
            first.kernel_arguments(),
            second.kernel_arguments(),
            runs.kernel_arguments(),
            (tested - positive)[runs.order],
            first.index[found],
            second.index[found],
            positive[found],
        )

    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        return kernels.cloglog(coefficients, self._arguments)

    def information(self, coefficients: Floats) -> Floats:
        mu = np.exp(self._predictor.at(self._places, coefficients[None])[0].clip(-100, 5))
        return weighted_crossproduct(self._sides, self._tested * mu**2 / np.expm1(mu))
