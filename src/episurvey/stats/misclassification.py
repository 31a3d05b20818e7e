"""Counts from an imperfect test, whose sensitivity and specificity are themselves uncertain."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from episurvey.stats import kernels
from episurvey.stats.arrays import Floats
from episurvey.stats.design import sides_of, weighted_crossproduct
from episurvey.stats.likelihood import inverse_cloglog
from episurvey.stats.predictor import Place, Predictor


@dataclass(frozen=True)
class Beta:
    a: float
    b: float

    @classmethod
    def from_panel(cls, right: float, wrong: float) -> "Beta":
        """The posterior under Jeffreys' prior."""
        return cls(right + 0.5, wrong + 0.5)


@dataclass(frozen=True)
class Accuracy:
    sensitivity: Beta
    specificity: Beta


class MisclassifiedBinomial:
    """The last two coefficients move the logits of sensitivity and specificity from their modes."""

    def __init__(
        self,
        predictor: Predictor,
        places: tuple[Place, Place],
        tested: Floats,
        positive: Floats,
        accuracy: Accuracy,
        *,
        logit_link: bool,
    ) -> None:
        self._predictor, self._places, self._tested = predictor, places, tested
        first, second = self._sides = sides_of(predictor, places)
        order = np.argsort(positive == 0, kind="stable")
        self._arguments = (
            first.kernel_arguments(),
            second.kernel_arguments(),
            first.index[order],
            second.index[order],
            (tested - positive)[order],
            positive[positive != 0],
        )
        self._logit_link = logit_link
        self._priors = (accuracy.sensitivity, accuracy.specificity)

    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        # Python floats, because on two numbers NumPy would take longer than the kernel.
        shifts = coefficients[-2:].tolist()
        if not abs(shifts[0]) + abs(shifts[1]) < 200:
            return -math.inf, np.zeros(len(coefficients))
        rates = list(map(_right_and_wrong, self._priors, shifts))
        arguments: tuple[Any, ...] = (
            *self._arguments,
            (self._logit_link, rates[0][0], rates[1][1]),
        )
        value, gradient, hit_slope, false_slope = kernels.misclassified(coefficients, *arguments)
        for i, slope in ((-2, hit_slope), (-1, -false_slope)):
            prior, (right, wrong) = self._priors[i], rates[i]
            value -= prior.a * math.log1p(wrong / right) + prior.b * math.log1p(right / wrong)
            gradient[i] = slope * right * wrong + prior.a * wrong - prior.b * right
        return value, gradient

    def information(self, coefficients: Floats) -> Floats:
        (hit, miss), (correct, false) = map(_right_and_wrong, self._priors, coefficients[-2:])
        eta = self._predictor.at(self._places, coefficients[None])[0].clip(-30, 30)
        infected = special.expit(eta) if self._logit_link else inverse_cloglog(eta)
        clear = 1 - infected
        weight = self._tested / (
            (hit * infected + false * clear) * (miss * infected + correct * clear)
        )
        by_eta = (hit - false) * clear * (infected if self._logit_link else np.exp(eta))
        by_rate = np.array([infected * hit * miss, -clear * correct * false])
        matrix = weighted_crossproduct(self._sides, weight * by_eta**2)
        together = np.zeros(len(eta), np.int64)
        for row, own in zip((-2, -1), by_rate, strict=True):
            cross = sum(side.totals(weight * by_eta * own, together)[0] for side in self._sides)
            matrix[row] += cross
            matrix[:, row] += cross
        sizes = np.array([prior.a + prior.b for prior in self._priors])
        matrix[-2:, -2:] = (by_rate * weight) @ by_rate.T
        matrix[-2:, -2:] += np.diag(sizes * [hit * miss, correct * false])
        return matrix


def _right_and_wrong(prior: Beta, shift: float) -> tuple[float, float]:
    odds = prior.a / prior.b * math.exp(shift)
    return odds / (1 + odds), 1 / (1 + odds)
