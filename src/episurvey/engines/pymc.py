"""NUTS on any `pymc.Model`, exactly as it is written. Compiling one takes some tens of seconds."""

import threading
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from episurvey.engines import CORES, Posterior, Progress, Sampling
from episurvey.importing import large_imports
from episurvey.stats.arrays import Floats

with large_imports():
    import nutpie
    import pymc as pm
    import pytensor

# Numba, which compiles these models, brings its own.
warnings.filterwarnings("ignore", "PyTensor could not link to a BLAS")

# PyTensor's settings are global, so two threads must not build or compile graphs at once.
GRAPHS = threading.RLock()
# Steps of tuning, the target acceptance, and the thinning: first as usual, and then with care.
_ATTEMPTS = ((1000, 0.9, 1), (1500, 0.99, 2))

Draws = Mapping[str, Floats]  # of each free variable, one chain's after another's


def fit(
    model: pm.Model,
    judge: Callable[[Draws, int], Posterior],
    sampling: Sampling,
    progress: Progress,
    attempts: tuple[tuple[int, float, int], ...] = _ATTEMPTS,
) -> Posterior:
    """Samples under each of `attempts` in turn, until the chains converge.

    `judge` turns the draws and the number of divergences into a posterior with its diagnostics.
    """
    progress("compiling the PyMC model")
    names = [variable.name for variable in model.free_RVs]
    with GRAPHS:
        compiled = nutpie.compile_pymc_model(model, var_names=names)
    for number, (tune, target_accept, thin) in enumerate(attempts):
        progress(
            "not converged; sampling again with more care"
            if number
            else f"sampling {sampling.chains} chains of {sampling.draws:,} draws"
        )
        trace: Any = nutpie.sample(
            compiled,
            chains=sampling.chains,
            draws=sampling.draws * thin,
            tune=tune,
            target_accept=target_accept,
            seed=sampling.seed,
            cores=CORES.get(),
            progress_bar=False,
            save_warmup=False,
            low_rank_modified_mass_matrix=True,
        )
        draws = {name: np.concatenate(trace.posterior[name].values[:, ::thin]) for name in names}
        posterior = judge(draws, int(trace.sample_stats["diverging"].sum()))
        if posterior.diagnostics.converged:
            break
    return posterior


def evaluator(model: pm.Model, outputs: list[Any], *, large: bool) -> Callable[..., list[Floats]]:
    """A function of the free variables. Only large outputs repay the seconds of compiling it."""
    mode = "NUMBA" if large else pytensor.compile.Mode(linker="py", optimizer="fast_compile")
    with GRAPHS:
        return pytensor.function(model.free_RVs, outputs, mode=mode, on_unused_input="ignore")


def starting_values(model: pm.Model) -> list[Floats]:
    """PyMC's initial value of each free variable."""
    with GRAPHS, pytensor.config.change_flags(cxx=""):
        start = pm.initial_point.make_initial_point_fn(model=model, return_transformed=False)(0)
    return [np.asarray(start[variable.name]) for variable in model.free_RVs]
