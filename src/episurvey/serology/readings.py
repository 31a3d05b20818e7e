"""Antibody readings on the log scale: for the mixture model, and as a histogram to publish."""

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.serology.mixture import Levels
from episurvey.serology.settings import SerologySettings
from episurvey.settings import Settings
from episurvey.stats.arrays import Floats
from episurvey.tables import where

_BINS = 40
_HISTOGRAM = pa.schema(
    dict.fromkeys(["collection", "assay"], pa.string())
    | dict.fromkeys(["bin_start", "bin_end", "density", "cut_off"], pa.float64())
)


def log_levels(rows: DuckDBPyRelation, offset: float) -> Levels:
    """Counts of log(reading + offset). With no logarithm, it is censored at the least with one."""
    table = rows.filter("reading is not null").select("reading, side").df()
    shifted = table["reading"] + offset
    least = shifted[shifted > 0].min()
    table = table.assign(
        reading=np.log(shifted.clip(lower=least)).round(2),
        side=table["side"].mask(shifted <= 0, -1),
    )
    counts = table.groupby(["reading", "side"]).size().reset_index()
    return Levels(*np.ascontiguousarray(counts.to_numpy(float).T))


def histograms(
    settings: Settings, plan: DuckDBPyRelation, rows: DuckDBPyRelation, assays: DuckDBPyRelation
) -> pa.Table:
    """One for each mixture model. No bin has a small count, and the densities are rounded."""
    found, least = [], max(settings.publish.min_count, 1)
    cut_offs = dict(assays.select("assay, cut_off").fetchall())
    planned = plan.filter("analysis = 'mixture' and obstacle is null").select("collection, assay")
    for collection, assay in planned.order("all").fetchall():
        offset = SerologySettings.of(settings).assay(assay).offset
        readings = log_levels(where(rows, collection=collection, assay=assay), offset).readings
        edges, sizes = _bins(readings, least)
        cut_off = np.log(cut_offs[assay] + offset) if (cut_offs.get(assay) or 0) > 0 else None
        for start, end, size in zip(edges[:-1], edges[1:], sizes, strict=True):
            density = float(f"{size / len(readings) / (end - start):.2g}")
            row = collection, assay, start, end, density, cut_off
            found.append(dict(zip(_HISTOGRAM.names, row, strict=True)))
    return pa.Table.from_pylist(found, _HISTOGRAM)


def _bins(readings: Floats, least: int) -> tuple[Floats, list[int]]:
    """The edges and sizes of bins that are merged until each has `least` readings.

    The most extreme readings are first drawn in, so that the outer edges do not reveal them.
    """
    ends = np.quantile(readings, [least / len(readings), 1 - least / len(readings)])
    width = 2.0 ** np.round(np.log2(max(np.ptp(ends), 0.1) / _BINS))
    counts = pd.Series(np.floor(readings.clip(*ends) / width)).value_counts().sort_index()
    edges, sizes = [counts.index[0]], [0]
    for start, size in counts.items():
        if sizes[-1] >= least and counts[start:].sum() >= least:
            edges, sizes = [*edges, start], [*sizes, 0]
        sizes[-1] += size
    return np.array([*edges, counts.index[-1] + 1]) * width, sizes
