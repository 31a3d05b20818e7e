import numpy as np

from episurvey.engines import Diagnostics
from episurvey.fits import run
from episurvey.fits.job import Job, Result, estimates, until_breakdown
from episurvey.fits.store import FitStore

PREPARED = []


def total(rows):
    PREPARED.append(rows)
    return (float(np.linalg.cholesky([[sum(rows)]])[0, 0]),)


def fit(figure, _):
    return Result(estimates(estimate=[figure]), {}, Diagnostics(1, 999, 999, 0), figure)


def job(*rows):
    return Job(f"fit {rows}", "sums", fit, (rows,), total)


def test_a_breakdown_in_preparing_a_job_costs_no_other(tmp_path):
    fits = run.run_jobs([job(-1, -3), job(1, 3)], FitStore(tmp_path), print).to_pylist()
    assert [(fit["converged"], fit["design_effect"]) for fit in fits] == [(False, None), (True, 2)]
    assert fits[0]["note"] == "failed: Matrix is not positive definite"


def test_a_breakdown_in_making_a_job_costs_no_other_and_quotes_no_key(tmp_path):
    def jobs():
        yield job(4)
        raise KeyError("a participant's ID")

    made = [*until_breakdown("other", jobs()), job(9)]
    fits = run.run_jobs(made, FitStore(tmp_path), print).to_pylist()
    assert [fit["note"] for fit in fits] == [None, "failed: KeyError", None]


def test_a_reused_fit_is_not_prepared_again_and_keeps_its_design_effect(tmp_path):
    PREPARED.clear()
    for _ in range(2):
        (row,) = run.run_jobs([job(9)], FitStore(tmp_path), print).to_pylist()
    assert (row["reused"], row["design_effect"], PREPARED) == (True, 3, [(9,)])


def test_only_prepared_arguments_are_offered_to_a_cluster(tmp_path, monkeypatch):
    offered = []

    def execute(jobs, *_):
        offered.extend(jobs)
        return [(sent, sent.run()) for sent in jobs]

    monkeypatch.setattr(run, "_execute", execute)
    run.run_jobs([job(1, 3)], FitStore(tmp_path), print, scheduler="never reached")
    assert [(sent.arguments, sent.prepare) for sent in offered] == [((2.0,), None)]
