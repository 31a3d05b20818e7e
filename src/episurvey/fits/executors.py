"""Where jobs run: in threads, in local processes, or on a Dask cluster."""

import multiprocessing
import os
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

from episurvey.errors import EpisurveyError

# A new process spends seconds importing PyMC, which only this many fits repay. Threads cost
# nothing to start, but small models then wait for each other's turns in the interpreter.
_FITS_FOR_PROCESSES = 5
_CONNECT_SECONDS = 10


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local_executor(n_jobs: int, workers: int) -> Iterator[Executor]:
    executor: Executor
    if n_jobs < _FITS_FOR_PROCESSES or workers == 1:
        executor = ThreadPoolExecutor(workers)
    else:
        # Spawned, because a fork of dbt's threads can hang.
        executor = ProcessPoolExecutor(
            workers, multiprocessing.get_context("spawn"), _end_with_parent
        )
    try:
        yield executor
    except BrokenExecutor:
        raise EpisurveyError(
            "A process that was fitting ended abruptly, as when memory runs out. The finished fits "
            "are kept. Lower compute.workers in study.yml, and run this again."
        ) from None
    finally:
        executor.shutdown(cancel_futures=True)


@contextmanager
def cluster_executor(address: str) -> Iterator[Executor]:
    """Dask runs a job again elsewhere if its worker dies."""
    try:
        from distributed import Client
    except ImportError:
        raise EpisurveyError(
            "compute.dask_scheduler is set, but Dask is not installed. Install episurvey with its "
            "`dask` extra, or remove the setting."
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise EpisurveyError(
            f"No Dask scheduler answers at {address}. Start it, or correct or remove "
            "compute.dask_scheduler in study.yml."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            raise EpisurveyError(
                f"The Dask scheduler at {address} has no workers. Start some."
            ) from None
        yield client.get_executor(pure=False)


def _end_with_parent() -> None:
    """A worker whose build was killed would otherwise wait for ever."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
