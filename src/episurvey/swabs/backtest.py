"""The headline's fit as of past dates, with only the results that were known by then."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet
from duckdb import DuckDBPyConnection

from episurvey.engines import Progress, Sampling
from episurvey.errors import EpisurveyError, UsageError
from episurvey.fits.job import Job, Result, estimates
from episurvey.fits.run import gather_estimates, run_jobs
from episurvey.fits.store import FitStore
from episurvey.model.custom import PythonModel
from episurvey.model.mrp import Model
from episurvey.model.survey import ALL, USUAL_GROUPINGS
from episurvey.settings import Settings
from episurvey.stats.summary import growth_rate, interval
from episurvey.stats.thresholds import MAX_ERROR
from episurvey.study import Study
from episurvey.swabs.forecasts import paths_of
from episurvey.swabs.jobs import SwabTables, curve_jobs
from episurvey.swabs.plan import headline_analysis
from episurvey.swabs.settings import SwabSettings
from episurvey.warehouse.connection import connect

REBUILT = "backtest_estimates+"  # the models that carry it into the results
_SCHEMA = pa.schema(
    dict.fromkeys(["analysis", "outcome", "quantity", "region", "age_group"], pa.string())
    | dict.fromkeys(["as_of", "date"], pa.date32())
    | dict.fromkeys(["estimate", "lower", "upper"], pa.float64())
)
_USUAL_SPAN, _FIRST_WAIT = timedelta(182), timedelta(21)
_LEAST_POSITIVES = 10


def backtest(
    study: Study, settings: Settings, every: int, start: date | None, progress: Progress
) -> None:
    """Stores its estimates in the study, whose warehouse must be up to date."""
    with connect(study.warehouse) as connection:
        jobs = dict(_jobs(connection, study, settings, every, start))
    if not jobs:
        raise UsageError(
            f"No past date has {_LEAST_POSITIVES} positive swabs before it and more swabs after "
            "it, so there is nothing to backtest. Check --from and --every."
        )
    store, compute = FitStore(study.fits), settings.compute
    given = (job for job, _ in jobs.values())
    fits = run_jobs(given, store, progress, compute.workers, compute.dask_scheduler)
    if failed := [fit["fit"] for fit in fits.to_pylist() if not fit["converged"]]:
        progress(f"Left out, as they would not have been published: {'; '.join(failed)}")
    rows = gather_estimates(fits.filter(fits["converged"]), store).to_pylist()
    table = pa.Table.from_pylist([row | jobs[row["fit"]][1] for row in rows], _SCHEMA)
    partial = study.backtest.with_suffix(".partial")
    pyarrow.parquet.write_table(table, partial)
    partial.replace(study.backtest)


def stored_backtest(study: Study) -> pa.Table:
    try:
        return pyarrow.parquet.read_table(study.backtest, schema=_SCHEMA)
    except FileNotFoundError:
        return _SCHEMA.empty_table()
    except (OSError, ValueError):
        raise EpisurveyError(
            f"{study.backtest} is damaged. Delete it, and run `episurvey backtest` again."
        ) from None


def fit_as_of(
    model: Model | PythonModel,
    outcome: str,
    _: Sequence[Sequence[str]],
    sampling: Sampling,
    n_days: int,
    progress: Progress,
) -> Result:
    """Positivity and growth on the last day, and a forecast of `n_days`.

    The first four arguments are those of `fit_positivity`, whose jobs it takes over.
    """
    margins, weights = model.survey.margins(USUAL_GROUPINGS)
    posterior = model.sample(weights, replace(sampling, most_error=MAX_ERROR), progress)
    kept = np.flatnonzero(weights.totals().all(axis=1))
    draws: dict[str, Any] = {"date": model.survey.dates, "positivity": posterior.reported[kept]}
    draws |= {name: [margins[i].get(name, ALL) for i in kept] for name in ("region", "age_group")}
    tables = []
    for curve, (key, paths) in zip(
        draws["positivity"], paths_of(draws, n_days, sampling.seed), strict=True
    ):
        key["outcome"] = outcome
        tables.append(estimates(quantity="positivity", **key, **interval(paths)))
        if len(curve) > 1:
            last = key | {"date": key["date"][0], "horizon_days": 0}
            tables.append(estimates(quantity="growth", **last, **interval(growth_rate(curve)[-1:])))
    return Result(
        pa.concat_tables(tables), {}, posterior.diagnostics, model.clustering.design_effect
    )


def _jobs(
    connection: DuckDBPyConnection, study: Study, settings: Settings, every: int, start: date | None
) -> Iterator[tuple[str, tuple[Job, dict[str, Any]]]]:
    """Each job's name, the job, and the columns that label its rows."""
    swabs = SwabSettings.of(settings)
    name = headline_analysis(connection)
    if name is None:
        raise UsageError("A backtest needs swabs, and a curve such as main in swabs.analyses.")
    analysis = next(asked for asked in swabs.asked(settings) if asked.name == name)
    tables = SwabTables.of(lambda model: connection.table(f"intermediate.{model}"))
    least = max(_LEAST_POSITIVES, settings.publish.min_count)
    for as_of in _cut_offs(tables, every, start, least):
        known = f"known_on <= '{as_of}'"
        then = replace(
            tables, cells=tables.cells.filter(known), outcomes=tables.outcomes.filter(known)
        )
        for job in curve_jobs(study.folder, analysis, settings, then, _ready(then, least)):
            arguments, label = (*job.arguments, swabs.forecast_days), f"{job.name} as of {as_of}"
            job = replace(
                job, name=label, analysis="backtest", function=fit_as_of, arguments=arguments
            )
            yield label, (job, {"analysis": name, "as_of": as_of})


def _ready(tables: SwabTables, least: int) -> set[str]:
    """The datasets with `least` positives and negatives. One pathogen can lag behind another."""
    totals = tables.cells.aggregate("dataset, sum(n_positive), sum(n_tested - n_positive)")
    return {dataset for dataset, *counts in totals.fetchall() if min(counts) >= least}


def _cut_offs(tables: SwabTables, every: int, start: date | None, least: int) -> Iterator[date]:
    """The dates to fit as of: those with `least` positives and negatives, and new results.

    By default they keep to a fixed calendar, so that later runs find the same fits in the store.
    """
    cells = tables.cells.filter("dataset = 'positive'")
    days = (
        cells.aggregate("known_on, sum(n_positive), sum(n_tested - n_positive)")
        .order("all")
        .fetchall()
    )
    first, last, before = days[0][0], days[-1][0], None
    if start is None:
        start = max(first + _FIRST_WAIT, last - _USUAL_SPAN)
        start += timedelta(-start.toordinal() % every)
    for step in range(0, (last - start).days, every):
        as_of = start + timedelta(step)
        known = [sum(day[i] for day in days if day[0] <= as_of) for i in (1, 2)]
        if min(known) >= least and known != before:
            yield as_of
        before = known
