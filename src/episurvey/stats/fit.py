"""A whole fit: approximate, sample, check, and try once more with care if the check fails."""

import timeit
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass

import numpy as np

from episurvey.stats import laplace
from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.convergence import rhat_and_ess
from episurvey.stats.likelihood import Likelihood
from episurvey.stats.priors import Prior
from episurvey.stats.transport import Transport

MAX_RHAT = 1.01
MIN_ESS = 400
# With a quicker gradient, chains in threads only wait for each other's turns in the interpreter.
_WORTH_THREADS_SECONDS = 60e-6

Progress = Callable[[str], None]

# The cores that this thread's fits may use, or None for all. It changes no result.
CORES: ContextVar[int | None] = ContextVar("cores", default=None)


@dataclass(frozen=True)
class Sampling:
    seed: int
    chains: int
    draws: int


@dataclass(frozen=True)
class _Care:
    tune: int
    target_accept: float
    thin: int
    max_depth: int = 10


_USUAL = _Care(tune=200, target_accept=0.9, thin=1)
# Paths of seven steps halve the gradients. They keep nearly all the effective draws in the tails,
# which decide the limits, and a fifth of those in the bulk.
_SHORT_PATHS = _Care(tune=150, target_accept=0.88, thin=1, max_depth=3)
_LONGER = _Care(tune=400, target_accept=0.94, thin=2)
_SMALLER_STEPS = _Care(tune=400, target_accept=0.99, thin=1)
_SMALLEST_STEPS = _Care(tune=800, target_accept=0.998, thin=1)  # a small model can afford them


@dataclass(frozen=True)
class Diagnostics:
    max_rhat: float
    min_ess: float
    divergences: int

    @property
    def converged(self) -> bool:
        return self.max_rhat <= MAX_RHAT and self.min_ess >= MIN_ESS and self.divergences == 0


@dataclass(frozen=True)
class Posterior:
    coefficients: Floats  # draws x coefficients
    sds: Floats  # draws x blocks
    reported: Singles  # any axes, then draws
    diagnostics: Diagnostics


def fit(
    prior: Prior,
    likelihood: Likelihood,
    report: Callable[[Floats], Singles],
    sampling: Sampling,
    progress: Progress,
    *,
    costly: bool = False,
    start: Floats | None = None,
) -> Posterior:
    """`report` turns draws of the coefficients into the quantities that must converge.

    `costly` is for likelihoods whose gradient takes so long that spare effective draws are waste.
    `start` is where to search for the mode from, for a likelihood that is not concave.
    """
    from episurvey.stats import sampler  # PyMC takes seconds to import; a reused fit needs none

    transport = Transport(prior, likelihood, laplace.approximate(prior, likelihood, start))
    gradient_seconds = min(
        timeit.repeat(lambda: transport.log_density(transport.centre), number=1, repeat=20)
    )
    cores = CORES.get() if gradient_seconds > _WORTH_THREADS_SECONDS else 1

    def attempt(care: _Care) -> Posterior:
        chains = sampler.sample(
            transport,
            chains=sampling.chains,
            draws=sampling.draws * care.thin,
            tune=care.tune,
            target_accept=care.target_accept,
            max_depth=care.max_depth,
            seed=sampling.seed,
            cores=cores,
        )
        points = np.concatenate(list(chains.points[:, :: care.thin]))
        coefficients, sds = map(np.array, zip(*map(transport.constrain, points), strict=True))
        reported = report(coefficients)
        rhat, ess = rhat_and_ess(reported.reshape(-1, len(points)), sampling.chains)
        diagnostics = Diagnostics(float(rhat.max()), float(ess.min()), chains.divergences)
        return Posterior(coefficients, sds, reported, diagnostics)

    progress(f"sampling {sampling.chains} chains of {sampling.draws:,} draws")
    first = attempt(_SHORT_PATHS if costly else _USUAL)
    if first.diagnostics.converged:
        return first
    progress("not converged; sampling again with more care")
    if not first.diagnostics.divergences:
        return attempt(_LONGER)
    return attempt(_SMALLEST_STEPS if prior.edges[-1] <= 60 and not costly else _SMALLER_STEPS)
