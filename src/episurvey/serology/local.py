"""Whether an area is rising, from windows that are fitted apart."""

from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation

_EARLIER = """
    select one.fit, other.fit
    from windows as one asof join windows as other
        on one.collection = other.collection and one.assay = other.assay
            and one.start_date > other.end_date
"""


def with_rises(
    table: pa.Table, windows: DuckDBPyRelation, draws: Callable[[str], Mapping[str, Any] | None]
) -> pa.Table:
    """Fills in each area's chance of having risen since the latest window that ended earlier."""
    fits = set(table.filter(pc.field("quantity") == "local")["fit"].to_pylist())
    if not fits:
        return table
    chances: dict[tuple[str, str], float] = {}
    for pair in cast(DuckDBPyRelation, windows.query("windows", _EARLIER)).fetchall():
        if fits.issuperset(pair):
            now, before = (draws(name) or {} for name in pair)
            earlier = pd.DataFrame(before["local"], before["area"]).reindex(now["area"])
            # Every fit has the same seed, so a shift keeps the paired draws independent.
            rising = (now["local"] > np.roll(earlier, 1, axis=1)).mean(axis=1)
            chances |= {
                (pair[0], area): chance for area, chance in zip(now["area"], rising, strict=True)
            }
    keys = zip(table["fit"].to_pylist(), table["area"].to_pylist(), strict=True)
    column = pa.array(map(chances.get, keys), pa.float64())
    name = "probability_positive"
    return table.set_column(table.schema.get_field_index(name), name, column)
