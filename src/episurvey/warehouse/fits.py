"""Fits for dbt models, kept in the study's store."""

from collections.abc import Iterable
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.fits.job import Job
from episurvey.fits.run import gather_estimates, run_jobs
from episurvey.fits.store import FitStore
from episurvey.settings import Settings
from episurvey.stats.fit import Sampling
from episurvey.warehouse.context import announce, current_settings, current_study


def fit_all(session: Any, jobs: Iterable[Job]) -> pa.Table:
    compute = current_settings(session).compute
    store = FitStore(current_study(session).fits)
    return run_jobs(jobs, store, announce, compute.workers, compute.dask_scheduler)


def stored_estimates(session: Any, fits: DuckDBPyRelation) -> pa.Table:
    return gather_estimates(fits.to_arrow_table(), FitStore(current_study(session).fits))


def sampling_of(settings: Settings) -> Sampling:
    return Sampling(settings.seed, settings.sampler.chains, settings.sampler.draws)
