"""Incidence and R, from the stored draws of the headline's fit."""

from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from threadpoolctl import threadpool_limits

from episurvey.fits.job import ESTIMATES, estimates
from episurvey.incidence.deconvolve import deconvolve, provisional_days
from episurvey.incidence.detection import hellewell, hellewell_draws
from episurvey.incidence.renewal import generation_weights, reproduction_number
from episurvey.settings import Settings
from episurvey.stats.summary import interval
from episurvey.swabs.headline import Pathogen, headline_draws, pathogens_of

_UNNAMED = Pathogen()


def swab_incidence(
    session: Any, settings: Settings, fits: DuckDBPyRelation, pathogens: DuckDBPyRelation
) -> pa.Table:
    tables = [ESTIMATES.empty_table()]
    for pathogen in pathogens_of(pathogens):
        if pathogen.has_curve and (draws := headline_draws(session, settings, fits, pathogen)):
            with threadpool_limits(1):
                tables.append(incidence_table(draws, settings, pathogen))
    return pa.concat_tables(tables)


def incidence_table(
    draws: dict[str, Any], settings: Settings, pathogen: Pathogen = _UNNAMED
) -> pa.Table:
    rng, assumed = np.random.default_rng(settings.seed), pathogen.incidence(settings)
    n_draws, dates = draws["positivity"].shape[-1], draws["date"]
    if len(dates) < 2:  # one day fixes a level but no slope
        return ESTIMATES.empty_table()
    typical = np.array(assumed.detection_curve) if assumed.detection_curve else hellewell()
    weights = generation_weights(assumed.generation_time.mean, assumed.generation_time.sd)
    if assumed.detection_curve:
        curves = typical[:, None] * np.exp(rng.normal(0, assumed.detection_uncertainty, n_draws))
    else:
        curves = hellewell_draws(n_draws, rng)
    # The curve's length sets how far back incidence is traced, and R needs a whole generation.
    curves = np.pad(curves, ((0, max(0, len(weights) - len(curves))), (0, 0)))
    provisional = dates > dates[-1] - provisional_days(typical)
    tables = [ESTIMATES.empty_table()]
    for region, age_group, positivity in zip(
        draws["region"], draws["age_group"], draws["positivity"], strict=True
    ):
        traced = deconvolve(positivity, curves, rng)
        series = {"incidence": traced[-len(dates) :]}
        if age_group == "all":
            series["reproduction_number"] = reproduction_number(traced, weights)[-len(dates) :]
            series["cumulative"] = -np.expm1(-series["incidence"].cumsum(axis=0))
        key = {"region": region, "age_group": age_group, "date": dates, "provisional": provisional}
        key |= {"outcome": pathogen.outcome, "pathogen": pathogen.name}
        tables += [
            estimates(quantity=name, **key, **interval(values)) for name, values in series.items()
        ]
    return pa.concat_tables(tables)
