"""Likelihoods of counts in cells, as functions of a model's coefficients."""

from typing import Any, Protocol

import numpy as np

from episurvey.stats import kernels
from episurvey.stats.arrays import Floats
from episurvey.stats.design import Side, weighted_crossproduct
from episurvey.stats.predictor import Place, Predictor


class Likelihood(Protocol):
    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        """The log likelihood, up to a constant, and its gradient."""

    def information(self, coefficients: Floats) -> Floats:
        """The Fisher information, or an approximation: it only guides the sampler."""


def inverse_cloglog(eta: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return -np.expm1(-np.exp(eta))


class CellCounts:
    """Counts in cells, laid out for the kernels. They need not be whole."""

    def __init__(
        self, predictor: Predictor, places: tuple[Place, Place], tested: Floats, positive: Floats
    ) -> None:
        self._predictor, self._places, self._tested = predictor, places, tested
        first, second = self._sides = (
            Side(predictor.surfaces[0], places[0]),
            Side(predictor.surfaces[1], places[1]),
        )
        # Neighbouring cells that add to one running sum would each wait for the last, so the
        # cells are shuffled (in a fixed way) within stretches that fit the processor's cache.
        # Those with a positive are put first.
        order = np.random.default_rng(0).permutation(len(tested))
        order = order[np.lexsort((second.index[order] // 512, positive[order] == 0))]
        self._arguments: tuple[Any, ...] = (
            first.kernel_arguments(),
            second.kernel_arguments(),
            first.index[order],
            second.index[order],
            (tested - positive)[order],
            positive[order[: np.count_nonzero(positive)]],
        )


class CloglogBinomial(CellCounts):
    """Binomial counts with a complementary log-log link."""

    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        return kernels.cloglog(coefficients, *self._arguments)

    def information(self, coefficients: Floats) -> Floats:
        mu = np.exp(self._predictor.at(self._places, coefficients[None])[0].clip(-100, 5))
        return weighted_crossproduct(self._sides, self._tested * mu**2 / np.expm1(mu))
