"""Doing the fits that the store lacks."""

from collections.abc import Iterable
from functools import partial

import pyarrow as pa

from episurvey.fits.fingerprint import fingerprint
from episurvey.fits.job import ESTIMATES, Job
from episurvey.fits.store import FitStore
from episurvey.stats.fit import Progress

FITS = pa.schema(
    {
        **dict.fromkeys(["fit", "analysis", "folder"], pa.string()),
        **dict.fromkeys(["max_rhat", "min_ess", "design_effect", "seconds"], pa.float64()),
        "divergences": pa.int32(),
        **dict.fromkeys(["converged", "reused"], pa.bool_()),
    }
)


def run_jobs(jobs: Iterable[Job], store: FitStore, progress: Progress) -> pa.Table:
    """One row of `FITS` for each job."""
    rows = []
    for job in jobs:
        folder = f"{job.analysis}/{fingerprint(job)}"
        say = partial(_say, progress, job.name)
        diagnostics = store.diagnostics(folder)
        reused = diagnostics is not None
        if diagnostics is None:
            diagnostics = store.save(folder, *job.run(say))
        state = "converged" if diagnostics["converged"] else "NOT converged"
        say(
            f"unchanged, so reused ({state})"
            if reused
            else f"{state}, {diagnostics['seconds']:.0f} s"
        )
        identity = {"fit": job.name, "analysis": job.analysis, "folder": folder}
        rows.append(
            {**identity, **diagnostics, "design_effect": job.design_effect, "reused": reused}
        )
    store.drop_superseded(row["folder"] for row in rows)
    return pa.Table.from_pylist(rows, FITS)


def gather_estimates(fits: pa.Table, store: FitStore) -> pa.Table:
    """The estimates of the fits, each row with its `fit` and `analysis`."""
    tables = [_labelled(ESTIMATES.empty_table(), "", "")]
    for row in fits.to_pylist():
        tables.append(_labelled(store.estimates(row["folder"]), row["fit"], row["analysis"]))
    return pa.concat_tables(tables)


def _labelled(table: pa.Table, fit: str, analysis: str) -> pa.Table:
    table = table.add_column(0, "analysis", pa.repeat(analysis, len(table)))
    return table.add_column(0, "fit", pa.repeat(fit, len(table)))


def _say(progress: Progress, name: str, message: str) -> None:
    progress(f"Fit {name}: {message}")
