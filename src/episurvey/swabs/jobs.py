"""Swab analyses as jobs, and their draws as rows of estimates."""

import time

import numpy as np
import pyarrow as pa
from threadpoolctl import threadpool_limits

from episurvey.fits.job import Job, Result, estimates
from episurvey.stats.fit import Progress, Sampling
from episurvey.stats.summary import growth_rate, interval
from episurvey.swabs.analyses import Analysis
from episurvey.swabs.estimate import estimate_design_effect, estimate_positivity
from episurvey.swabs.survey import Clusters, Survey

_KEPT_DRAWS = 1000


def positivity_job(
    analysis: Analysis, survey: Survey, clustering: Clusters | float, sampling: Sampling
) -> Job:
    """`clustering` is the swabs' clusters, or a stated design effect. The job holds only cells."""
    started = time.perf_counter()
    if not analysis.uses_design_effect:
        design_effect = 1.0
    elif isinstance(clustering, Clusters):
        with threadpool_limits(1):
            design_effect = estimate_design_effect(analysis, survey, clustering)
    else:
        design_effect = clustering
    return Job(
        name=analysis.name,
        analysis=analysis.name,
        function=fit_positivity,
        arguments=(analysis, survey, design_effect, sampling),
        design_effect=design_effect,
        seconds_preparing=time.perf_counter() - started,
    )


def fit_positivity(
    analysis: Analysis, survey: Survey, design_effect: float, sampling: Sampling, progress: Progress
) -> Result:
    posterior = estimate_positivity(analysis, survey, design_effect, sampling, progress)
    margins, _ = survey.population.margins()
    dates = np.datetime64(survey.first_date) + np.arange(survey.n_days)
    tables = []
    for (region, age_group), draws in zip(margins, posterior.reported, strict=True):
        key = {"outcome": analysis.outcome, "region": region, "age_group": age_group, "date": dates}
        tables.append(estimates(quantity="positivity", **key, **interval(draws)))
        if survey.n_days > 1:
            growth = growth_rate(draws)
            rising = (growth > 0).mean(axis=-1)
            tables.append(
                estimates(quantity="growth", **key, **interval(growth), probability_positive=rising)
            )
    step = max(1, posterior.reported.shape[-1] // _KEPT_DRAWS)
    kept = {
        "positivity": posterior.reported[..., ::step],
        "region": np.array([region for region, _ in margins]),
        "age_group": np.array([age_group for _, age_group in margins]),
        "date": dates,
    }
    return Result(pa.concat_tables(tables), kept, posterior.diagnostics)
