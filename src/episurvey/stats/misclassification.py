"""Counts from an imperfect test, whose sensitivity and specificity are themselves uncertain."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.likelihood import DENSE_LIMIT, Binomial, Linearised
from episurvey.stats.predictor import Place, Predictor


@dataclass(frozen=True)
class Beta:
    a: float
    b: float

    @classmethod
    def from_panel(cls, right: float, wrong: float) -> "Beta":
        """The posterior under Jeffreys' prior, given a panel's right and wrong results."""
        return cls(right + 0.5, wrong + 0.5)


@dataclass(frozen=True)
class Accuracy:
    sensitivity: Beta
    specificity: Beta


class MisclassifiedBinomial(Binomial):
    """The last two coefficients move the logits of sensitivity and specificity from their modes."""

    def __init__(
        self,
        predictor: Predictor,
        places: Sequence[Place],
        tested: Floats,
        positive: Floats,
        accuracy: Accuracy,
        *,
        logit_link: bool,
    ) -> None:
        super().__init__(predictor, places, tested, positive, logit_link=logit_link)
        self._priors = (accuracy.sensitivity, accuracy.specificity)

    @property
    def is_sparse(self) -> bool:
        """The test's accuracy has no place in the sparse form."""
        if self.design.n_coefficients > 3 * DENSE_LIMIT:
            raise ValueError("it is too large for a model of an imperfect test. Drop a term")
        return False

    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        # Python floats, because on two numbers NumPy would take longer than the kernel.
        shifts = coefficients[-2:].tolist()
        if not abs(shifts[0]) + abs(shifts[1]) < 200:
            return -math.inf, np.zeros(len(coefficients))
        rates = list(map(_right_and_wrong, self._priors, shifts))
        test = self.logit_link, rates[0][0], rates[1][1]
        value, gradient, hit_slope, false_slope = self._with_test(test, coefficients)
        for i, slope in ((-2, hit_slope), (-1, -false_slope)):
            prior, (right, wrong) = self._priors[i], rates[i]
            value -= prior.a * math.log1p(wrong / right) + prior.b * math.log1p(right / wrong)
            gradient[i] = slope * right * wrong + prior.a * wrong - prior.b * right
        return value, gradient

    def gradients(self, points: Floats) -> Floats:
        return np.array([self.log_density(point)[1] for point in np.ascontiguousarray(points.T)]).T

    def chances(self, points: Floats) -> Iterator[Singles]:
        rates = np.array([self.rates(shifts) for shifts in points[-2:].T], np.float32)
        start = 0
        for infected in super().chances(points):
            batch = rates[start : start + infected.shape[1]]
            start += len(batch)
            sensitivity, false_positive_rate = batch[:, 0, 0], batch[:, 1, 1]
            yield sensitivity * infected + false_positive_rate * (1 - infected)

    def rates(self, shifts: Floats) -> list[tuple[float, float]]:
        """The chances of a right and of a wrong result, for the infected and for the others."""
        return list(map(_right_and_wrong, self._priors, shifts.tolist()))

    def linearise(self, coefficients: Floats) -> Linearised:
        (hit, miss), (correct, false) = self.rates(coefficients[-2:])
        true = super().linearise(coefficients)
        infected, clear = true.positive, true.negative
        return Linearised(
            positive=hit * infected + false * clear,
            negative=miss * infected + correct * clear,
            by_eta=(hit - false) * true.by_eta,
            by_nuisance=np.array([infected * hit * miss, -clear * correct * false]),
        )

    def information(self, coefficients: Floats) -> Floats:
        matrix = super().information(coefficients)
        sizes = np.array([prior.a + prior.b for prior in self._priors])
        matrix[-2:, -2:] += np.diag(sizes * np.prod(self.rates(coefficients[-2:]), axis=1))
        return matrix


def _right_and_wrong(prior: Beta, shift: float) -> tuple[float, float]:
    odds = prior.a / prior.b * math.exp(shift)
    return odds / (1 + odds), 1 / (1 + odds)
