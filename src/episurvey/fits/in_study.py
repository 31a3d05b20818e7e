"""Fits for dbt models, kept in the study's store."""

from collections.abc import Iterable
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from episurvey.context import announce, current_study
from episurvey.engines import Sampling
from episurvey.fits.job import Job
from episurvey.fits.run import gather_estimates, run_jobs
from episurvey.fits.store import FitStore
from episurvey.settings import Settings
from episurvey.tables import where


def fit_all(session: Any, settings: Settings, jobs: Iterable[Job]) -> pa.Table:
    compute, store = settings.compute, FitStore(current_study(session).fits)
    return run_jobs(jobs, store, announce, compute.workers, compute.dask_scheduler)


def stored_estimates(session: Any, fits: DuckDBPyRelation) -> pa.Table:
    return gather_estimates(fits.to_arrow_table(), FitStore(current_study(session).fits))


def stored_draws(session: Any, fits: DuckDBPyRelation, name: str) -> dict[str, NDArray[Any]] | None:
    folders = where(fits, fit=name).filter("folder is not null").select("folder").fetchall()
    return FitStore(current_study(session).fits).draws(folders[0][0]) if folders else None


def sampling_of(settings: Settings) -> Sampling:
    sampler = settings.sampler
    return Sampling(settings.seed, sampler.chains, sampler.draws, sampler.engine)
