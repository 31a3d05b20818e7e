"""Doing the fits that the store lacks, side by side."""

import time
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from functools import partial
from typing import Any

import pyarrow as pa
from threadpoolctl import threadpool_limits

from episurvey.fits.executors import available_cores, cluster_executor, local_executor
from episurvey.fits.fingerprint import fingerprint, size_of
from episurvey.fits.job import ESTIMATES, Failure, Job, Result
from episurvey.fits.store import FitStore
from episurvey.stats.fit import Progress

FITS = pa.schema(
    {
        **dict.fromkeys(["fit", "analysis", "folder", "note"], pa.string()),
        **dict.fromkeys(["max_rhat", "min_ess", "design_effect", "seconds"], pa.float64()),
        "divergences": pa.int32(),
        **dict.fromkeys(["converged", "reused"], pa.bool_()),
    }
)
_HEARTBEAT_SECONDS = 30

Outcome = tuple[Result | Failure, float]


def run_jobs(
    jobs: Iterable[Job],
    store: FitStore,
    progress: Progress,
    workers: int | None = None,
    scheduler: str | None = None,
) -> pa.Table:
    """One row of `FITS` for each job. A fit that fails is marked, and the others go on."""
    rows: dict[str, dict[str, Any]] = {}
    pending = []
    for job in jobs:
        folder = f"{job.analysis}/{fingerprint(job)}"
        stored = store.diagnostics(folder)
        row: dict[str, Any] = {
            "fit": job.name,
            "analysis": job.analysis,
            "design_effect": job.design_effect,
        }
        rows[job.name] = {**row, "folder": folder, "reused": stored is not None, **(stored or {})}
        if stored is None:
            pending.append(job)
        else:
            _say(progress, job.name, "unchanged, so reused")
    for done, (job, (result, seconds)) in enumerate(
        _execute(pending, progress, workers, scheduler), 1
    ):
        row = rows[job.name]
        if isinstance(result, Failure):
            row |= {"folder": None, "converged": False, "seconds": seconds, "note": result.reason}
        else:
            row |= store.save(row["folder"], result, seconds)
        state = row.get("note") or ("converged" if row["converged"] else "NOT converged")
        _say(progress, job.name, f"{state}, {seconds:.0f} s ({done} of {len(pending)})")
    store.drop_superseded(row["folder"] for row in rows.values() if row["folder"])
    return pa.Table.from_pylist(list(rows.values()), FITS)


def _execute(
    jobs: list[Job], progress: Progress, workers: int | None, scheduler: str | None
) -> Iterator[tuple[Job, Outcome]]:
    """The largest start first, so that no core is left with a long one at the end."""
    here = [job for job in jobs if job.local or not scheduler]
    at_once = max(1, min(workers or available_cores(), len(here)))
    with ExitStack() as stack:
        stack.enter_context(threadpool_limits(1))  # for all threads, whose own limits would overlap
        local = stack.enter_context(local_executor(len(here), at_once))
        remote = (
            stack.enter_context(cluster_executor(scheduler))
            if scheduler and len(here) < len(jobs)
            else local
        )
        futures: dict[Future[Outcome], Job] = {}
        for job in sorted(jobs, key=size_of, reverse=True):
            executor = local if job.local else remote
            say = (
                partial(_say, progress, job.name)
                if isinstance(executor, ThreadPoolExecutor)
                else None
            )
            cores = max(1, available_cores() // at_once) if executor is local else 1
            futures[executor.submit(job.run, say, cores)] = job
        started = time.monotonic()
        if len(jobs) > at_once:
            progress(f"Running {len(jobs)} fits")
        while futures:
            finished, _ = wait(futures, _HEARTBEAT_SECONDS, FIRST_COMPLETED)
            if not finished:
                progress(f"{len(futures)} fit(s) to go after {time.monotonic() - started:.0f} s")
            for future in finished:
                yield futures.pop(future), future.result()


def gather_estimates(fits: pa.Table, store: FitStore) -> pa.Table:
    """The estimates of the fits, each row with its `fit` and `analysis`."""
    tables = [_labelled(ESTIMATES.empty_table(), "", "")]
    for row in fits.to_pylist():
        if row["folder"]:
            tables.append(_labelled(store.estimates(row["folder"]), row["fit"], row["analysis"]))
    return pa.concat_tables(tables)


def _labelled(table: pa.Table, fit: str, analysis: str) -> pa.Table:
    table = table.add_column(0, "analysis", pa.repeat(analysis, len(table)))
    return table.add_column(0, "fit", pa.repeat(fit, len(table)))


def _say(progress: Progress, name: str, message: str) -> None:
    progress(f"Fit {name}: {message}")
