"""One count's true prevalence p, given an imperfect assay, by quadrature.

The observed share is q = Se p + (1 - Sp)(1 - p), with Jeffreys' prior on p. In the variables q,
f = 1 - Sp and m = 1 - Se, the prior and the Jacobian combine to 1 / sqrt((q - f)(1 - q - m)). So
the posterior is

    likelihood(q) x [prior(f) / sqrt(q - f)] x [prior(m) / sqrt(1 - q - m)]

and given q, the other two are independent: three dimensions come down to nested integrals in one.
Each is taken over an angle (x = limit sin^2), which removes the singular ends, and narrows onto
its mass. That keeps it exact for a million samples, and where q lies below the usual 1 - Sp.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from episurvey.stats.arrays import Floats
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.stats.summary import interval

_CELLS = 48
_NEGLIGIBLE = 14.0  # below the peak of the log density
_MAX_NARROWINGS = 12
# The quantiles of p are read from a fixed, evenly spread set of points, so they have no seed.
_N_SHARES, _N_PER_SHARE = 512, 24  # values of q, and pairs of error rates for each
_STEPS = np.arange(_N_SHARES * _N_PER_SHARE).reshape(_N_SHARES, _N_PER_SHARE)
# A low-discrepancy sequence on the unit square, from powers of the plastic number.
_SPREAD = [(0.5 + _STEPS / 1.324717957244746**power) % 1 for power in (1, 2)]


@dataclass(frozen=True)
class _Histograms:
    """Several densities over angles, each on its own equal cells."""

    start: Floats
    width: Floats
    log_density: Floats

    def log_mass(self) -> Floats:
        return special.logsumexp(self.log_density, axis=1) + np.log(self.width[:, 0])

    def quantiles(self, probabilities: Floats) -> Floats:
        mass = special.softmax(self.log_density, axis=1)
        below = mass.cumsum(axis=1) - mass
        cell = (below[:, None] <= probabilities[..., None]).sum(axis=2) - 1
        in_cell, before = (np.take_along_axis(values, cell, axis=1) for values in (mass, below))
        return self.start + self.width * (cell + (probabilities - before) / in_cell)


def adjusted_prevalence(positive: float, tested: float, accuracy: Accuracy) -> dict[str, float]:
    """The posterior median and 95% interval."""

    def errors(angles: Floats) -> tuple[_Histograms, _Histograms]:
        return (
            _error_rate(accuracy.specificity, np.sin(angles) ** 2),
            _error_rate(accuracy.sensitivity, np.cos(angles) ** 2),
        )

    def log_density(angles: Floats) -> Floats:
        false, missed = errors(angles.T)
        log_likelihood = (2 * positive + 1) * np.log(np.sin(angles))
        log_likelihood += (2 * (tested - positive) + 1) * np.log(np.cos(angles))
        return log_likelihood + false.log_mass() + missed.log_mass()

    evenly = (np.arange(_N_SHARES)[None] + 0.5) / _N_SHARES
    angles = _narrow(log_density, 1, 2 * _CELLS).quantiles(evenly).T
    false, missed = errors(angles)
    above_false = (np.sin(angles) * np.cos(false.quantiles(_SPREAD[0]))) ** 2
    below_hit = (np.cos(angles) * np.cos(missed.quantiles(_SPREAD[1]))) ** 2
    prevalence = (above_false / (above_false + below_hit)).ravel()
    return {name: float(value) for name, value in interval(prevalence).items()}


def _error_rate(right: Beta, limit: Floats) -> _Histograms:
    """prior(x) / sqrt(limit - x) for an error rate x = limit sin^2, for each limit."""

    def log_density(angles: Floats) -> Floats:
        rate = limit * np.sin(angles) ** 2
        return (right.b - 0.5) * np.log(rate) + (right.a - 1) * np.log1p(-rate)

    return _narrow(log_density, len(limit), _CELLS)


def _narrow(log_density: Callable[[Floats], Floats], count: int, cells: int) -> _Histograms:
    """Start from the whole quarter turn, and close in while most cells hold nothing."""
    start, width = np.zeros((count, 1)), np.full((count, 1), np.pi / 2 / cells)
    for _ in range(_MAX_NARROWINGS):
        found = _Histograms(start, width, log_density(start + width * (np.arange(cells) + 0.5)))
        matters = found.log_density > found.log_density.max(axis=1, keepdims=True) - _NEGLIGIBLE
        first = np.maximum(matters.argmax(axis=1, keepdims=True) - 1, 0)
        stop = np.minimum(cells - matters[:, ::-1].argmax(axis=1, keepdims=True) + 1, cells)
        if (stop - first).min() > 0.6 * cells:
            break
        start, width = start + first * width, width * (stop - first) / cells
    return found
