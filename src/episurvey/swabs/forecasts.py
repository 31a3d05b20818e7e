"""Forecasts and the chances of passing thresholds, from the stored draws of the fits."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.fits.in_study import stored_draws
from episurvey.fits.job import estimates
from episurvey.settings import Settings
from episurvey.stats.arrays import Floats
from episurvey.stats.forecast import LEAST_DAYS, forecast
from episurvey.swabs.settings import SwabSettings

# Those that forecast hubs ask for.
_QUANTILES = np.round([0.01, 0.025, *np.arange(0.05, 0.96, 0.05), 0.975, 0.99], 3)
SCHEMA = pa.schema(
    dict.fromkeys(["analysis", "outcome", "region", "age_group"], pa.string())
    | {"date": pa.date32(), "horizon_days": pa.int32()}
    | dict.fromkeys(["quantile", "threshold", "value"], pa.float64())
)


def forecast_table(session: Any, settings: Settings, fits: DuckDBPyRelation) -> pa.Table:
    """For `main` and a study's own models. A row has a quantile, or the chance of a threshold."""
    swabs, tables = SwabSettings.of(settings), [SCHEMA.empty_table()]
    for name, analysis in fits.select("fit, analysis").order("all").fetchall():
        if analysis in ("main", *swabs.models) and (draws := stored_draws(session, fits, name)):
            for key, paths in paths_of(draws, swabs.forecast_days, settings.seed):
                key |= {"analysis": analysis, "outcome": str(draws["outcome"])}
                values = np.quantile(paths, _QUANTILES, axis=-1)
                tables.append(estimates(SCHEMA, **key, quantile=_QUANTILES[:, None], value=values))
                if swabs.thresholds and key["age_group"] == "all":
                    levels = np.array(swabs.thresholds)[:, None]
                    chances = (paths > levels[..., None]).mean(axis=-1)
                    tables.append(estimates(SCHEMA, **key, threshold=levels, value=chances))
    return pa.concat_tables(tables)


def paths_of(
    draws: Mapping[str, Any], n_days: int, seed: int
) -> Iterator[tuple[dict[str, Any], Floats]]:
    """Each curve's keys, and its draws on the last day and on those that follow."""
    rng, dates = np.random.default_rng(seed), draws["date"]
    horizons = np.arange(n_days + 1 if len(dates) >= LEAST_DAYS else 1)
    for region, age_group, curve in zip(
        draws["region"], draws["age_group"], draws["positivity"], strict=True
    ):
        paths = curve[-1:]
        if len(horizons) > 1:
            paths = np.vstack([paths, forecast(curve, n_days, rng, is_whole=region == age_group)])
        key = {"region": region, "age_group": age_group, "horizon_days": horizons}
        yield key | {"date": dates[-1] + horizons}, paths
