"""Incidence and R, from the stored draws of `main` and from the app's daily counts."""

from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from threadpoolctl import threadpool_limits

from episurvey.fits.job import ESTIMATES, estimates
from episurvey.incidence.deconvolve import deconvolve, provisional_days
from episurvey.incidence.detection import hellewell, hellewell_draws
from episurvey.incidence.renewal import app_incidence_draws, generation_weights, reproduction_number
from episurvey.settings import Settings
from episurvey.stats.summary import interval
from episurvey.warehouse.context import current_settings
from episurvey.warehouse.derived import stored_draws

_APP_DRAWS = 1000
_FEWEST_POSITIVES = 10  # in a window; with fewer, the ratio is noise


def swab_incidence(session: Any, fits: DuckDBPyRelation) -> pa.Table:
    draws = stored_draws(session, fits, "main")
    if draws is None:
        return ESTIMATES.empty_table()
    with threadpool_limits(1):
        return incidence_table(draws, current_settings(session))


def incidence_table(draws: dict[str, Any], settings: Settings) -> pa.Table:
    rng, own = np.random.default_rng(settings.seed), settings.incidence
    n_draws, dates = draws["positivity"].shape[-1], draws["date"]
    typical = np.array(own.detection_curve) if own.detection_curve else hellewell()
    weights = generation_weights(own.generation_time.mean, own.generation_time.sd)
    if own.detection_curve:
        curves = typical[:, None] * np.exp(rng.normal(0, own.detection_uncertainty, n_draws))
    else:
        curves = hellewell_draws(n_draws, rng)
    # The curve's length sets how far back incidence is traced, and R needs a whole generation.
    curves = np.pad(curves, ((0, max(0, len(weights) - len(curves))), (0, 0)))
    provisional = dates > dates[-1] - provisional_days(typical)
    tables = [ESTIMATES.empty_table()]
    for region, age_group, positivity in zip(
        draws["region"], draws["age_group"], draws["positivity"], strict=True
    ):
        if len(dates) < 2:
            break  # one day fixes a level but no slope
        traced = deconvolve(positivity, curves, rng)
        series = {"incidence": traced[-len(dates) :]}
        if age_group == "all":
            series["reproduction_number"] = reproduction_number(traced, weights)[-len(dates) :]
            series["cumulative"] = -np.expm1(-series["incidence"].cumsum(axis=0))
        key = {"region": region, "age_group": age_group, "date": dates, "provisional": provisional}
        tables += [
            estimates(quantity=name, **key, **interval(values)) for name, values in series.items()
        ]
    return pa.concat_tables(tables)


def app_reproduction(daily: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Each value is dated at the middle of its trailing window."""
    rng, window, time = (
        np.random.default_rng(settings.seed),
        settings.app.window_days,
        settings.incidence.generation_time,
    )
    weights, tables = generation_weights(time.mean, time.sd), [ESTIMATES.empty_table()]
    for region, own in daily.order("date").df().groupby("region"):
        if len(own) < window + len(weights):
            continue
        counts = own[["n_active", "n_newly_sick", "n_positive", "n_negative"]].to_numpy(float)
        with np.errstate(invalid="ignore", divide="ignore"):
            values = reproduction_number(
                app_incidence_draws(counts, window, _APP_DRAWS, rng), weights
            )
        dates = own["date"].to_numpy("datetime64[D]")[-len(values) :] - window // 2
        positives = own["n_positive"].rolling(window).sum().to_numpy()[-len(values) :]
        known = np.isfinite(values).all(axis=1) & (positives >= _FEWEST_POSITIVES)
        tables.append(
            estimates(
                region=region, date=dates[known], provisional=False, **interval(values[known])
            )
        )
    return pa.concat_tables(tables)
