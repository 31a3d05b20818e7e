"""Doing the fits that the store lacks, side by side."""

import time
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from functools import partial
from typing import Any

import pyarrow as pa
from threadpoolctl import threadpool_limits

from episurvey.engines import Progress
from episurvey.fits.cluster import Cluster, connected_cluster
from episurvey.fits.executors import available_cores, local_executor
from episurvey.fits.fingerprint import fingerprint, size_of
from episurvey.fits.job import ESTIMATES, Failure, Job, Result
from episurvey.fits.store import FitStore

FITS = pa.schema(
    {
        **dict.fromkeys(["fit", "analysis", "folder", "note", "engine"], pa.string()),
        **dict.fromkeys(["max_rhat", "min_ess", "design_effect", "seconds"], pa.float64()),
        **dict.fromkeys(["min_tail_ess", "approximation_error"], pa.float64()),
        "divergences": pa.int32(),
        **dict.fromkeys(["converged", "reused"], pa.bool_()),
    }
)
_HEARTBEAT_SECONDS = 30
_POLL_SECONDS = 0.5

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
        row: dict[str, Any] = {"fit": job.name, "analysis": job.analysis}
        rows[job.name] = {**row, "folder": folder, "reused": stored is not None, **(stored or {})}
        if stored is None:
            # What is still to be prepared can hold households' rows, which stay on this machine.
            pending.append(job.prepared() if scheduler else job)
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
        if isinstance(result, Failure) and result.detail:
            state = f"{state}: {result.detail}"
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
        cluster = (
            stack.enter_context(connected_cluster(scheduler))
            if scheduler and len(here) < len(jobs)
            else None
        )
        futures: dict[Future[Outcome], Job] = {}
        for job in sorted(jobs, key=size_of, reverse=True):
            if cluster and not job.local:
                futures[cluster.submit(job.run, None, 1)] = job
            else:
                in_thread = isinstance(local, ThreadPoolExecutor)
                say = partial(_say, progress, job.name) if in_thread else None
                futures[local.submit(job.run, say, max(1, available_cores() // at_once))] = job
        if len(jobs) > at_once:
            progress(f"Running {len(jobs)} fits")
        yield from _as_finished(futures, cluster, progress)


def _as_finished(
    futures: dict[Future[Outcome], Job], cluster: Cluster | None, progress: Progress
) -> Iterator[tuple[Job, Outcome]]:
    """After a fault, no more fits start. It is raised once the running ones have been yielded."""
    started = last_said = time.monotonic()
    fault: BaseException | None = None
    while futures:
        finished, _ = wait(futures, _POLL_SECONDS, FIRST_COMPLETED)
        for future in finished:
            job = futures.pop(future)
            if (error := future.exception()) is None:
                yield job, future.result()
                last_said = time.monotonic()
            elif fault is None:
                fault = error
                progress("The fits cannot go on. Keeping those that are running on this machine")
        if fault:
            futures = {future: job for future, job in futures.items() if not future.cancel()}
        elif cluster:
            cluster.collect()
        if time.monotonic() - last_said > _HEARTBEAT_SECONDS:
            last_said = time.monotonic()
            progress(f"{len(futures)} fit(s) to go after {last_said - started:.0f} s")
    if fault:
        raise fault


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
