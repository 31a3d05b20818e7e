"""The engines that draw from a posterior: `nuts`, `laplace` and `pymc`. They share these types."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from dataclasses import dataclass

import numpy as np

from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.convergence import rhat_and_ess
from episurvey.stats.thresholds import AS_GOOD_AS_NUTS, MAX_RHAT, MIN_ESS

Progress = Callable[[str], None]

# The cores that this thread's fits may use, or None for all. It changes no result.
CORES: ContextVar[int | None] = ContextVar("cores", default=None)


@dataclass(frozen=True)
class Sampling:
    seed: int
    chains: int
    draws: int
    engine: str = "auto"
    most_error: float = AS_GOOD_AS_NUTS  # with which `auto` keeps a Laplace fit


@dataclass(frozen=True)
class Diagnostics:
    max_rhat: float
    min_ess: float
    min_tail_ess: float
    divergences: int
    engine: str = "nuts"
    approximation_error: float | None = None  # in posterior SDs; the samplers have none

    @property
    def converged(self) -> bool:
        enough = self.min_ess >= MIN_ESS and self.min_tail_ess >= MIN_ESS
        return self.max_rhat <= MAX_RHAT and enough and self.divergences == 0


@dataclass(frozen=True)
class Posterior:
    coefficients: Floats  # draws x coefficients, one chain's draws after another's
    theta: Floats  # draws x hyperparameters
    reported: Singles  # any axes, then draws
    diagnostics: Diagnostics


@dataclass(frozen=True)
class Reporting:
    """How draws of the coefficients become the quantities that must converge."""

    report: Callable[[Floats], Singles]
    derived: Callable[[Singles], Iterable[Singles]] = lambda _: ()  # such as growth rates
    reshaping: Floats | None = None  # multiplies distances from the mean (see `stats.clustering`)
    local: Callable[[Floats], Singles] | None = None  # areas' draws, which are too many to keep

    def reshaped(self, coefficients: Floats) -> Floats:
        """The draws, stretched about their mean to any cluster-robust covariance."""
        if self.reshaping is None:
            return coefficients
        mean = coefficients.mean(axis=0)
        return mean + (coefficients - mean) @ self.reshaping.T

    def of_chains(
        self, coefficients: Floats, theta: Floats, chains: int, divergences: int, engine: str
    ) -> Posterior:
        """The posterior from a sampler's chains, with the worst diagnostics of any quantity."""
        coefficients = self.reshaped(coefficients)
        reported = self.report(coefficients)
        rhat, bulk, tail = np.hstack(
            [
                _diagnose(reported, chains),
                *(_diagnose(quantity, chains) for quantity in self.derived(reported)),
                *([_diagnose(self.local(coefficients), chains)] if self.local else []),
            ]
        )
        worst = float(rhat.max()), float(bulk.min()), float(tail.min())
        return Posterior(coefficients, theta, reported, Diagnostics(*worst, divergences, engine))


def _diagnose(draws: Singles, chains: int) -> Floats:
    """R-hat, bulk ESS and tail ESS, but for empty margins, which are zero in every draw."""
    rows = draws.reshape(-1, draws.shape[-1])
    return rhat_and_ess(rows, chains)[:, rows.any(axis=1)]
