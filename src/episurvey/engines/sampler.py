"""nutpie's NUTS, run on a compiled log density."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from episurvey.engines.transport import Transport
from episurvey.importing import deferring, large_imports
from episurvey.stats.arrays import Floats

# Raw traces need no ArviZ, whose import takes as long as a small fit.
with large_imports(), deferring("arviz", "InferenceData"):
    import nutpie
    from nutpie.compiled_pyfunc import from_pyfunc


@dataclass(frozen=True)
class Chains:
    points: Floats  # chains x draws x the sampler's coordinates
    divergences: int


def sample(
    transport: Transport,
    *,
    chains: int,
    draws: int,
    tune: int,
    target_accept: float,
    max_depth: int,
    seed: int,
    cores: int | None,
) -> Chains:
    """Run NUTS. Each chain has its own random stream, so the number of cores changes nothing."""
    size = len(transport.centre)

    def log_density() -> Callable[[Floats], Any]:
        _keep_thread_state()
        return transport.log_density

    def start(chain_seed: int) -> Floats:
        return transport.centre + np.random.default_rng(chain_seed).uniform(-1, 1, size)

    target = from_pyfunc(
        size,
        log_density,
        lambda *_: lambda point: {"point": point.copy()},
        [np.dtype(float)],
        [(size,)],
        ["point"],
        make_initial_point_fn=start,
    )
    trace = nutpie.sample(
        target,
        chains=chains,
        draws=draws,
        tune=tune,
        target_accept=target_accept,
        maxdepth=max_depth,
        seed=seed,
        cores=cores,
        progress_bar=False,
        return_raw_trace=True,  # making ArviZ's data set would take as long as a small fit
    )
    kept, statistics = trace.get_arrow_trace()
    points = [pa.array(chain.column("point"))[tune:].flatten().to_numpy() for chain in kept]
    diverged = [pa.array(chain.column("diverging"))[tune:].true_count for chain in statistics]
    return Chains(np.reshape(points, (chains, draws, size)), sum(diverged))


def _keep_thread_state() -> None:
    """Call this on each of nutpie's threads.

    Python builds and tears down a thread state around every call from a foreign thread, which
    costs more than a small model's gradient. One extra reference keeps the state alive.
    """
    ctypes.pythonapi.PyGILState_Ensure()
