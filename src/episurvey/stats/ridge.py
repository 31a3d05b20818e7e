"""The curved ridge that large samples leave in the posterior, when the test is imperfect.

A large cell fixes its observed share, and so leaves only a thin surface on which the prevalence
makes up for any change in the test's accuracy. The Laplace fit knows the tangent to that surface.
`Ridge` adds its curvature, as a shear of the coefficients, whose Jacobian is 1.
"""

import numpy as np
from scipy import linalg

from episurvey.stats.arrays import Floats
from episurvey.stats.laplace import Laplace
from episurvey.stats.misclassification import MisclassifiedBinomial


class Ridge:
    """For a logit link and few cells. The last two coefficients are the test's accuracy."""

    def __init__(self, likelihood: MisclassifiedBinomial, fit: Laplace) -> None:
        self._likelihood, self._centre = likelihood, fit.mode[-2:]
        tested = likelihood.tested
        self._observed = (likelihood.positive + 0.5) / (tested + 1)
        self._noise = 2 * np.sqrt(self._observed * (1 - self._observed) / tested)
        rows = likelihood.predictor.at(likelihood.places, np.eye(len(fit.mode)))
        rows -= likelihood.predictor.at(likelihood.places, np.zeros((1, len(fit.mode))))
        weights = likelihood.working_weights(fit.mode)
        across = fit.covariance[:, -2:]
        given_accuracy = fit.covariance - across @ linalg.solve(across[-2:], across.T)
        self._response = given_accuracy @ (rows * weights)  # of the coefficients, to cells' logits
        self._response[-2:] = 0
        self._start, self._tangent = self._logits(self._centre)

    def __call__(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """The shift of the coefficients, and its derivatives for the last two."""
        accuracy = coefficients[-2:].clip(-90, 90)
        logits, slopes = self._logits(accuracy)
        bend = logits - self._start - (accuracy - self._centre) @ self._tangent
        return self._response @ bend, self._response @ (slopes - self._tangent).T

    def _logits(self, accuracy: Floats) -> tuple[Floats, Floats]:
        """Each cell's Rogan-Gladen logit, and its two derivatives.

        asinh is a logarithm that stays finite where the test cannot give the observed share.
        """
        (hit, miss), (correct, false) = self._likelihood.rates(accuracy)
        above, below = self._observed - false, hit - self._observed
        slopes = [
            -hit * miss / np.hypot(below, self._noise),
            correct * false / np.hypot(above, self._noise),
        ]
        return np.arcsinh(above / self._noise) - np.arcsinh(below / self._noise), np.array(slopes)
