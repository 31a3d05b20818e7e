"""A fit to be done, and what it gives back."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from episurvey.stats.fit import Diagnostics, Progress

# Every fit reports in this one long form. `quantity` says which result table a row belongs to.
ESTIMATES = pa.schema(
    {
        **dict.fromkeys(["quantity", "outcome", "region", "age_group", "sex"], pa.string()),
        "date": pa.date32(),
        **dict.fromkeys(["estimate", "lower", "upper", "probability_positive"], pa.float64()),
    }
)


def estimates(**columns: Any) -> pa.Table:
    """Rows of `ESTIMATES` from arrays that broadcast together. Other columns are null."""
    arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
    size = next(iter(arrays.values())).size
    filled = [
        pa.array(arrays[field.name].ravel(), field.type, from_pandas=True)
        if field.name in arrays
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
class Job:
    """`function(*arguments, progress)` must depend on its arguments alone."""

    name: str
    analysis: str
    function: Callable[..., Result]
    arguments: Sequence[object]
    design_effect: float = 1.0
    seconds_preparing: float = 0.0

    def run(self, progress: Progress) -> tuple[Result, float]:
        """The result and the seconds that it took."""
        started = time.perf_counter()
        # The last digits of a threaded BLAS vary with the cores, and NUTS would magnify them.
        with threadpool_limits(1):
            result = self.function(*self.arguments, progress)
        return result, self.seconds_preparing + time.perf_counter() - started
