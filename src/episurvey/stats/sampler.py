"""Sampling: a PyMC model that calls the compiled log density, run by nutpie."""

import ctypes
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from episurvey.importing import large_imports
from episurvey.stats.arrays import Floats
from episurvey.stats.transport import Transport

with large_imports():
    import nutpie
    import pymc as pm
    import pytensor
    import pytensor.tensor as pt
    from nutpie.compiled_pyfunc import from_pyfunc
    from pytensor.graph import Apply, Op


@dataclass(frozen=True)
class Chains:
    points: Floats  # chains x draws x the sampler's coordinates
    divergences: int


class _LogDensity(Op):
    """The log density and its gradient, from one pass."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport

    def make_node(self, point: Any) -> Apply:
        return Apply(self, [point], [pt.dscalar(), point.type()])

    def perform(self, node: Apply, inputs: Any, output_storage: Any) -> None:
        value, output_storage[1][0] = self._transport.log_density(inputs[0])
        output_storage[0][0] = np.asarray(value)


def pymc_model(transport: Transport) -> pm.Model:
    """The posterior in the transport's coordinates."""
    with pm.Model() as model:
        point = pm.Flat("point", shape=len(transport.centre))
        pm.Potential("log_density", _LogDensity(transport)(point)[0])
    return model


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
    model = pymc_model(transport)
    size = len(transport.centre)

    def log_density() -> Callable[[Floats], Any]:
        # The graph is one call of the kernel. PyTensor's own backends would spend longer
        # compiling it, in each process, than the sampler runs.
        function = pytensor.function(
            [model["point"]],
            model["log_density"].owner.outputs,
            mode=pytensor.compile.Mode(linker="py", optimizer=None),
            trust_input=True,
        )

        _keep_thread_state()

        def evaluate(point: Floats) -> tuple[float, Floats]:
            value, gradient = function(point)
            return float(value), gradient

        return evaluate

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
    points = [pa.array(own.column("point"))[tune:].flatten().to_numpy() for own in kept]
    diverged = [pa.array(own.column("diverging"))[tune:].true_count for own in statistics]
    return Chains(np.reshape(points, (chains, draws, size)), sum(diverged))


def _keep_thread_state() -> None:
    """Call this on each of nutpie's threads.

    Python builds and tears down a thread state around every call from a foreign thread, which
    costs more than a small model's gradient. One extra reference keeps the state alive.
    """
    ctypes.pythonapi.PyGILState_Ensure()
