"""Drawing and writing the columns of simulated files."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from episurvey.stats.arrays import Flags, Floats, Ints


def choose(shares: Floats, rng: np.random.Generator) -> Ints:
    """One category for each row of shares."""
    cumulative = shares.cumsum(axis=1)
    return (rng.random((len(shares), 1)) * cumulative[:, -1:] > cumulative).sum(axis=1)


def labels(names: Iterable[str], index: Ints, missing: Flags | None = None) -> pa.Array:
    return pa.array(list(names)).take(pa.array(index, mask=missing))


def identifiers(prefix: str, numbers: Ints) -> pa.Array:
    digits = pc.utf8_lpad(pa.array(numbers + 1).cast(pa.string()), 8, "0")
    return pc.binary_join_element_wise(f"SIM-{prefix}", digits, "")
