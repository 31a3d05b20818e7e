"""A fit to be done, and what it gives back."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from episurvey.stats.fit import CORES, Diagnostics, Progress

# Every fit reports in this one long form. `quantity` says which result table a row belongs to.
_KEYS = ["quantity", "outcome", "region", "age_group", "sex", "model", "factor", "level"]
_FIGURES = ["estimate", "lower", "upper", "lower_clustered", "upper_clustered"]
_FIGURES += ["probability_positive", "n_tested", "n_positive"]
ESTIMATES = pa.schema(
    {
        **dict.fromkeys(_KEYS, pa.string()),
        "age": pa.int32(),
        "provisional": pa.bool_(),
        "date": pa.date32(),
        **dict.fromkeys(_FIGURES, pa.float64()),
    }
)


def estimates(**columns: Any) -> pa.Table:
    """Rows of `ESTIMATES` from arrays that broadcast together. Other columns are null."""
    arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
    size = next(iter(arrays.values())).size
    filled = [
        pa.array(arrays[field.name].ravel(), field.type, from_pandas=True)
        if field.name in arrays and size
        else pa.nulls(size, field.type)
        for field in ESTIMATES
    ]
    return pa.table(filled, schema=ESTIMATES)


@dataclass(frozen=True)
class Result:
    estimates: pa.Table
    draws: Mapping[str, NDArray[Any]]
    diagnostics: Diagnostics


@dataclass(frozen=True)
class Failure:
    """A fit whose numbers broke down, as when no starting point has a finite density."""

    reason: str


@dataclass(frozen=True)
class Job:
    """`function(*arguments, progress)` must depend on its arguments alone."""

    name: str
    analysis: str
    function: Callable[..., Result]
    arguments: Sequence[object]
    design_effect: float = 1.0
    seconds_preparing: float = 0.0
    local: bool = False  # for arguments that come close to person-level rows

    def run(
        self, progress: Progress | None = None, cores: int | None = None
    ) -> tuple[Result | Failure, float]:
        """The result and the seconds that it took."""
        started = time.perf_counter()
        CORES.set(cores)
        result: Result | Failure
        try:
            # The last digits of a threaded BLAS vary with the cores, and NUTS would magnify them.
            with threadpool_limits(1):
                result = self.function(*self.arguments, progress or (lambda _: None))
        except (ArithmeticError, RuntimeError, ValueError) as error:
            result = Failure(f"failed: {error}")
        return result, self.seconds_preparing + time.perf_counter() - started
