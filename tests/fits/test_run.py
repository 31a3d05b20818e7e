import multiprocessing
import os
import signal
import socket
from datetime import date

import numpy as np
import pytest
from distributed import LocalCluster

from episurvey.engines import Sampling
from episurvey.errors import EpisurveyError
from episurvey.fits import cluster as clusters
from episurvey.fits.job import Job
from episurvey.fits.run import gather_estimates, run_jobs
from episurvey.fits.store import FitStore
from episurvey.model.mrp import Model
from episurvey.model.survey import Survey
from episurvey.swabs.analyses import MAIN
from episurvey.swabs.curves import fit_positivity
from tests.support.surveys import grid


def job(number, tested=500.0):
    counts = np.full(20, tested), np.arange(20.0) + 9 * number
    survey = Survey(grid(), date(2020, 5, 1), np.arange(20), np.zeros(20, int), *counts)
    arguments = (Model(MAIN, survey), "positive", (), Sampling(1, 4, 1000))
    return Job(f"fit {number}", f"analysis_{number}", fit_positivity, arguments)


def estimates(folder, progress=lambda _: None, **where):
    store = FitStore(folder)
    return gather_estimates(
        run_jobs(map(job, range(6)), store, progress, **where), store
    ).to_pydict()


@pytest.fixture(scope="module")
def in_turn(tmp_path_factory):
    return estimates(tmp_path_factory.mktemp("fits"), workers=1)


def test_processes_give_the_same_numbers(in_turn, tmp_path):
    assert estimates(tmp_path, workers=2) == in_turn


def test_a_cluster_gives_the_same_numbers_though_a_worker_is_killed(in_turn, tmp_path):
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**options) as cluster:
        victim, killed = next(iter(cluster.workers.values())).pid, []

        def kill_after_the_first_fit(message):
            if "(1 of 6)" in message:
                killed.append(os.kill(victim, signal.SIGKILL))

        assert (
            estimates(tmp_path, kill_after_the_first_fit, scheduler=cluster.scheduler_address)
            == in_turn
        )
        assert killed


def test_an_unreachable_scheduler_is_explained_and_local_jobs_never_go_to_it(tmp_path, monkeypatch):
    monkeypatch.setattr(clusters, "_CONNECT_SECONDS", 1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(EpisurveyError, match="No Dask scheduler answers"):
            estimates(tmp_path, scheduler=address)
        private = Job(**vars(job(1)) | {"local": True})
        assert run_jobs([private], FitStore(tmp_path), print, scheduler=address)["converged"][
            0
        ].as_py()


def test_a_fit_that_breaks_down_is_marked_and_costs_no_other(tmp_path):
    fits = run_jobs([job(1, tested=np.nan), job(2)], FitStore(tmp_path), print).to_pylist()
    assert [fit["converged"] for fit in fits] == [False, True]
    assert fits[0]["note"].startswith("failed")


def test_a_damaged_fit_is_done_again(tmp_path):
    def reused():
        return run_jobs([job(1)], FitStore(tmp_path), print)["reused"][0].as_py()

    assert [reused(), reused()] == [False, True]
    next(tmp_path.rglob("draws.npz")).write_bytes(b"cut")
    assert [reused(), reused()] == [False, True]


def test_a_local_worker_that_is_killed_is_explained_and_finished_fits_are_kept(tmp_path):
    def kill_after_the_first_fit(message):
        if "(1 of 6)" in message:
            multiprocessing.active_children()[0].kill()

    with pytest.raises(EpisurveyError, match=r"Lower compute\.workers"):
        estimates(tmp_path, kill_after_the_first_fit, workers=2)
    assert list(tmp_path.rglob("diagnostics.json"))
