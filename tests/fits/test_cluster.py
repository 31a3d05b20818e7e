"""A Dask cluster on loopback that loses its workers or its scheduler, or has the wrong code."""

import asyncio
import os
import shutil
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

import dask
import pytest
from distributed import LocalCluster

import episurvey
from episurvey.errors import EpisurveyError
from episurvey.fits import cluster as clusters
from episurvey.fits import fingerprint
from episurvey.fits.run import run_jobs
from episurvey.fits.store import FitStore
from episurvey.fits.versions import versions
from tests.fits.test_run import job

HELD, RELEASED = threading.Event(), threading.Event()


def stuck(*_):
    HELD.set()
    RELEASED.wait(300)
    raise RuntimeError("the test is over")


def held(*arguments):
    RELEASED.wait(300)
    return job(0).function(*arguments)


@pytest.fixture
def cluster():
    """Its one worker is in this process, and has a thread for the job that is `stuck`."""
    HELD.clear()
    RELEASED.clear()
    options = {"processes": False, "protocol": "tcp", "host": "127.0.0.1"}
    with LocalCluster(
        n_workers=1, threads_per_worker=2, dashboard_address=None, **options
    ) as started:
        yield started
        RELEASED.set()


def stop_worker(cluster):
    cluster.sync(cluster.workers[0].close, executor_wait=False)


def failure(cluster, folder, mishap, *more):
    """The error, where the mishap comes with one fit finished and another under way."""

    def progress(message):
        if "(1 of" in message:
            assert HELD.wait(300)
            mishap()

    jobs = [job(1), replace(job(2), function=stuck), *more]
    with pytest.raises(EpisurveyError) as caught:
        run_jobs(jobs, FitStore(folder), progress, scheduler=cluster.scheduler_address)
    assert run_jobs([job(1)], FitStore(folder), print)["reused"].to_pylist() == [True]
    return str(caught.value)


def test_losing_every_worker_ends_the_wait(cluster, tmp_path, monkeypatch):
    def lose_worker():
        stop_worker(cluster)
        monkeypatch.setattr(clusters, "_WORKERLESS_SECONDS", 1)

    assert "has no workers" in failure(cluster, tmp_path, lose_worker)


def test_losing_the_scheduler_is_explained_and_a_local_fit_still_ends(cluster, tmp_path):
    def stop_scheduler():
        # The cluster would otherwise spend 30 s trying to take leave of it.
        stack.enter_context(dask.config.set({"distributed.comm.timeouts.connect": 1}))
        cluster.sync(cluster.scheduler.close)
        threading.Timer(2, RELEASED.set).start()

    private = replace(job(3), function=held, local=True)
    with ExitStack() as stack:
        assert "was lost" in failure(cluster, tmp_path, stop_scheduler, private)
        cluster.close()
    assert run_jobs([private], FitStore(tmp_path), print)["reused"].to_pylist() == [True]


def test_a_scheduler_that_falls_silent_ends_the_wait(cluster, tmp_path, monkeypatch):
    async def never_answer(**_):
        await asyncio.to_thread(RELEASED.wait, 300)

    def silence():
        cluster.scheduler.handlers["ncores"] = never_answer
        monkeypatch.setattr(clusters, "_ANSWER_SECONDS", 1)

    assert "was lost" in failure(cluster, tmp_path, silence)


def test_a_fit_that_kills_its_workers_is_explained(cluster, tmp_path):
    def lose_worker():
        scheduler, address = cluster.scheduler, cluster.workers[0].address
        scheduler.allowed_failures = 0
        cluster.sync(scheduler.remove_worker, address, stimulus_id="killed", close=False)

    assert "more memory" in failure(cluster, tmp_path, lose_worker)


@contextmanager
def worker(cluster, packages):
    """One in a process of its own, which finds `packages` before those that are installed."""
    command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
    command += ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
    with subprocess.Popen(command, env=os.environ | {"PYTHONPATH": str(packages)}) as process:
        try:
            yield
        finally:
            process.kill()


def edit_code_and_library(package):
    with (package / "errors.py").open("a") as file:
        file.write("# edited\n")
    (package.parent / "nutpie-0.1.dist-info").mkdir()
    (package.parent / "nutpie-0.1.dist-info" / "METADATA").write_text("Name: nutpie\nVersion: 0.1")
    return ["episurvey's code is ", f"nutpie is 0.1 there and {versions()['nutpie']} here"]


def remove_code(package):
    shutil.rmtree(package / "fits")
    return ["lacks this version of episurvey"]


@pytest.mark.parametrize("spoil", [edit_code_and_library, remove_code])
def test_a_worker_that_joins_late_with_other_versions_is_refused(cluster, tmp_path, spoil):
    package = shutil.copytree(Path(episurvey.__file__).parent, tmp_path / "other" / "episurvey")
    expected = spoil(package)
    with ExitStack() as stack:

        def replace_worker():
            stack.enter_context(worker(cluster, package.parent))
            cluster.wait_for_workers(2, timeout=300)
            stop_worker(cluster)

        message = failure(cluster, tmp_path / "fits", replace_worker)
    assert [part for part in expected if part not in message] == []
    assert "scipy" not in message


def test_every_library_in_a_fits_hash_is_checked():
    assert set(fingerprint.LIBRARIES) <= versions().keys()
