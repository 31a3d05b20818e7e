"""A fit to be done, and what it gives back."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from episurvey.engines import CORES, Diagnostics, Progress

_BREAKDOWNS = (ArithmeticError, LookupError, MemoryError, RuntimeError, ValueError)
# Every fit reports in this one long form. `quantity` says which result table a row belongs to.
_KEYS = ["quantity", "outcome", "region", "age_group", "sex", "model", "factor", "level"]
_KEYS += ["parameter", "area", "pathogen", "collection", "assay"]
_FIGURES = ["estimate", "lower", "upper", "lower_clustered", "upper_clustered"]
_FIGURES += ["probability_positive", "n_tested", "n_positive", "population"]
_FIGURES += ["rhat", "ess_bulk", "ess_tail", "elpd", "optimism", "pareto_k"]
_FIGURES += ["probability_above", "rank_lower", "rank_upper"]
ESTIMATES = pa.schema(
    {
        **dict.fromkeys(_KEYS, pa.string()),
        **dict.fromkeys(["age", "year"], pa.int32()),
        "provisional": pa.bool_(),
        "date": pa.date32(),
        **dict.fromkeys(_FIGURES, pa.float64()),
    }
)


def estimates(schema: pa.Schema = ESTIMATES, /, **columns: Any) -> pa.Table:
    """Rows from arrays that broadcast together. The schema's other columns are null."""
    arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
    size = next(iter(arrays.values())).size
    filled = [
        pa.array(arrays[field.name].ravel(), field.type, from_pandas=True)
        if field.name in arrays and size
        else pa.nulls(size, field.type)
        for field in schema
    ]
    return pa.table(filled, schema=schema)


@dataclass(frozen=True)
class Result:
    estimates: pa.Table
    draws: Mapping[str, NDArray[Any]]
    diagnostics: Diagnostics
    design_effect: float = 1.0


@dataclass(frozen=True)
class Failure:
    """A fit whose numbers broke down, as when no starting point has a finite density."""

    reason: str
    detail: str = ""  # for the terminal alone, since it may quote data


class ModelFileError(RuntimeError):
    """A mistake in a study's own model: where it lies, and perhaps what Python said of it."""


@dataclass(frozen=True)
class Job:
    """`function(*arguments, progress)` must depend on its arguments alone.

    With `prepare`, the function gets `prepare(*arguments)` in their place. That step always runs
    on this machine, so it may take households' rows, and the store spares it along with the fit.
    """

    name: str
    analysis: str
    function: Callable[..., Result]
    arguments: Sequence[object]
    prepare: Callable[..., Sequence[object]] | None = None
    local: bool = False  # for prepared arguments that still come close to person-level rows
    seconds_preparing: float = 0.0

    @classmethod
    def broken(cls, name: str, analysis: str, error: Exception) -> "Job":
        """A job that could not be prepared. It fails when it is run, as any other would."""
        return cls(name, analysis, _fail, (_reason(error),))

    def prepared(self) -> "Job":
        if self.prepare is None:
            return self
        started = time.perf_counter()
        try:
            with threadpool_limits(1):
                job = replace(self, arguments=self.prepare(*self.arguments), prepare=None)
        except _BREAKDOWNS as error:
            job = Job.broken(self.name, self.analysis, error)
        return replace(job, seconds_preparing=time.perf_counter() - started)

    def run(
        self, progress: Progress | None = None, cores: int | None = None
    ) -> tuple[Result | Failure, float]:
        """The result and the seconds that it took."""
        job, started = self.prepared(), time.perf_counter()
        CORES.set(cores)
        result: Result | Failure
        try:
            # The last digits of a threaded BLAS vary with the cores, and NUTS would magnify them.
            with threadpool_limits(1):
                result = job.function(*job.arguments, progress or (lambda _: None))
        except ModelFileError as error:
            result = Failure(f"failed: {error.args[0]}", *error.args[1:])
        except _BREAKDOWNS as error:
            result = Failure(f"failed: {_reason(error)}")
        return result, job.seconds_preparing + time.perf_counter() - started


def until_breakdown(analysis: str, jobs: Iterable[Job]) -> Iterator[Job]:
    """An analysis's jobs. If making one breaks down, a broken job stands for it and the rest."""
    try:
        yield from jobs
    except _BREAKDOWNS as error:
        yield Job.broken(analysis, analysis, error)


def _fail(reason: str, _: Progress) -> Result:
    raise RuntimeError(reason)


def _reason(error: Exception) -> str:
    """It is published, so it leaves out a failed look-up's key, which could be someone's value."""
    return str(error) if str(error) and not isinstance(error, LookupError) else type(error).__name__
