"""Positivity over whole periods: from the sampling design, and beside it from the model."""

from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.settings import Settings
from episurvey.stats.design_based import COLUMNS, design_rows
from episurvey.stats.summary import interval
from episurvey.swabs.headline import Pathogen, headline_draws
from episurvey.swabs.jobs import accuracy_of

_SCHEMA = pa.schema({"start_date": pa.date32(), "end_date": pa.date32(), **COLUMNS})


def period_estimates(
    session: Any,
    settings: Settings,
    cells: DuckDBPyRelation,
    fits: DuckDBPyRelation,
    first: Pathogen,
) -> pa.Table:
    table, rows = cells.order("all").df(), []
    draws = headline_draws(session, settings, fits, first) if len(table) else None
    for (start, end), period in table.groupby(["start_date", "end_date"]):
        found = list(design_rows(period, accuracy_of(settings, first.outcome)))
        if draws:
            inside = (draws["date"] >= np.datetime64(start)) & (draws["date"] <= np.datetime64(end))
            for i, series in enumerate(draws["positivity"] if inside.any() else ()):
                key = {name: str(draws[name][i]) for name in ("region", "age_group")}
                figures = {k: float(v) for k, v in interval(series[inside].mean(axis=0)).items()}
                found.append({"method": "mrp", "sex": "all", **key, **figures})
        rows += [{"start_date": start.date(), "end_date": end.date(), **row} for row in found]
    return pa.Table.from_pylist(rows, _SCHEMA)
