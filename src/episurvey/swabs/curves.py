"""Fits of positivity through time, and their draws as rows of estimates."""

from typing import Any

import numpy as np
import pyarrow as pa

from episurvey.fits.job import Result, estimates
from episurvey.stats.arrays import Singles
from episurvey.stats.fit import Progress, Sampling
from episurvey.stats.summary import derivative, growth_rate, interval
from episurvey.swabs.estimate import Curve

_KEPT_DRAWS = 1000


def fit_positivity(curve: Curve, outcome: str, sampling: Sampling, progress: Progress) -> Result:
    margins, people = curve.survey.population.margins()
    posterior = curve.sample(people, sampling, progress)
    dates, tables = curve.survey.dates, []
    for (region, age_group), draws in zip(margins, posterior.reported, strict=True):
        key = {"outcome": outcome, "region": region, "age_group": age_group, "date": dates}
        tables.append(estimates(quantity="positivity", **key, **interval(draws)))
        if len(dates) > 1:
            tables += _growth(draws, key)
    step = max(1, posterior.reported.shape[-1] // _KEPT_DRAWS)
    kept = {
        "positivity": posterior.reported[..., ::step],
        "region": np.array([region for region, _ in margins]),
        "age_group": np.array([age_group for _, age_group in margins]),
        "date": dates,
    }
    return Result(pa.concat_tables(tables), kept, posterior.diagnostics)


def fit_risk_trend(
    curve: Curve, factor: str, age_group: str, sampling: Sampling, progress: Progress
) -> Result:
    """The factor's levels stand in the survey's place for age groups."""
    margins, people = curve.survey.population.margins()
    wanted = [i for i, (_, level) in enumerate(margins) if level != "all"]
    posterior = curve.sample(people[wanted], sampling, progress)
    levels = np.array([[margins[i][1]] for i in wanted])
    key = {"factor": factor, "level": levels, "age_group": age_group, "date": curve.survey.dates}
    table = estimates(quantity="risk_trend", **key, **interval(posterior.reported))
    return Result(table, {}, posterior.diagnostics)


def _growth(draws: Singles, key: dict[str, Any]) -> list[pa.Table]:
    growth = growth_rate(draws)
    rising = (growth > 0).mean(axis=-1)
    tables = [estimates(quantity="growth", **key, **interval(growth), probability_positive=rising)]
    # The preprint's equation 10, on the link's scale. It is singular where the slope is zero.
    slope = growth_rate(-np.log1p(-np.minimum(draws, np.float32(0.999999))))
    days = (slope > 0).mean(axis=-1) > 0.975
    if len(draws) > 2 and days.any():
        with np.errstate(divide="ignore", invalid="ignore"):
            force = interval(slope[days] + derivative(slope)[days] / slope[days])
        tables.append(
            estimates(quantity="force_growth", **key | {"date": key["date"][days]}, **force)
        )
    return tables
