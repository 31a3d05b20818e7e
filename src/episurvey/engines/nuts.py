"""NUTS on a compiled kernel: approximate, sample, check, and try again with more care."""

import timeit
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from episurvey.engines import CORES, Posterior, Progress, Reporting, Sampling
from episurvey.engines.transport import Shear, Transport
from episurvey.stats import laplace
from episurvey.stats.arrays import Floats
from episurvey.stats.likelihood import Likelihood
from episurvey.stats.priors import Prior
from episurvey.stats.thresholds import MAX_RHAT

# With a quicker gradient, chains in threads only wait for each other's turns in the interpreter.
_WORTH_THREADS_SECONDS = 60e-6
_ROWS_FOR_SHORT_PATHS = 400


@dataclass(frozen=True)
class _Tuning:
    tune: int
    target_accept: float
    thin: int
    max_depth: int = 10


_USUAL = _Tuning(tune=200, target_accept=0.9, thin=1)
# Paths of seven steps halve the gradients. They keep nearly all the effective draws in the tails,
# which decide the limits, and a fifth of those in the bulk.
_SHORT_PATHS = _Tuning(tune=150, target_accept=0.88, thin=1, max_depth=3)
# Among tens of thousands of quantities, the worst R-hat of such a run can miss by chance alone.
_MORE_SHORT_PATHS = replace(_SHORT_PATHS, thin=2)
_LONGER = _Tuning(tune=400, target_accept=0.94, thin=2)
_LONGEST, _NEAR_RHAT = replace(_LONGER, thin=5), 1.015
_SMALLER_STEPS = _Tuning(tune=400, target_accept=0.99, thin=1)
_SMALLEST_STEPS = _Tuning(tune=800, target_accept=0.998, thin=1)  # a small model can afford them


def fit(
    prior: Prior,
    likelihood: Likelihood,
    reporting: Reporting,
    sampling: Sampling,
    progress: Progress,
    *,
    start: Floats | None = None,
    shear: Callable[[laplace.Laplace], Shear] | None = None,
) -> Posterior:
    """Samples once, and again with more cautious tuning if the chains have not converged.

    `start` is where to search for the mode from, for a likelihood that is not concave. `shear`
    straightens a posterior that is curved (see `stats.ridge`).
    """
    from episurvey.engines import sampler  # nutpie is slow to import; a reused fit needs none

    approximation = laplace.approximate(prior, likelihood, start)
    transport = Transport(prior, likelihood, approximation, shear(approximation) if shear else None)
    gradient_seconds = min(
        timeit.repeat(lambda: transport.log_density(transport.centre), number=1, repeat=20)
    )
    cores = CORES.get() if gradient_seconds > _WORTH_THREADS_SECONDS else 1

    def attempt(tuning: _Tuning) -> Posterior:
        chains = sampler.sample(
            transport,
            chains=sampling.chains,
            draws=sampling.draws * tuning.thin,
            tune=tuning.tune,
            target_accept=tuning.target_accept,
            max_depth=tuning.max_depth,
            seed=sampling.seed,
            cores=cores,
        )
        points = np.concatenate(list(chains.points[:, :: tuning.thin]))
        coefficients = np.array([transport.constrain(point) for point in points])
        theta = points[:, prior.edges[-1] :]
        return reporting.of_chains(coefficients, theta, sampling.chains, chains.divergences, "nuts")

    # Short paths pay where many rows make a gradient costly, unless many SDs call for long ones.
    n_sds = max(2, len(prior.learned))
    costly = likelihood.n_rows > _ROWS_FOR_SHORT_PATHS * n_sds**2
    progress(f"sampling {sampling.chains} chains of {sampling.draws:,} draws")
    posterior = attempt(_SHORT_PATHS if costly else _USUAL)
    if costly and not posterior.diagnostics.converged and not posterior.diagnostics.divergences:
        progress("not converged; sampling twice as many draws")
        posterior = attempt(_MORE_SHORT_PATHS)
    if posterior.diagnostics.converged:
        return posterior
    progress("not converged; sampling again with more care")
    if not posterior.diagnostics.divergences:
        posterior = attempt(_LONGER)
        found = posterior.diagnostics
        if MAX_RHAT < found.max_rhat < _NEAR_RHAT and not found.divergences:
            progress("nearly converged; sampling longer chains")
            return attempt(_LONGEST)
        return posterior
    return attempt(_SMALLEST_STEPS if prior.edges[-1] <= 60 and not costly else _SMALLER_STEPS)
