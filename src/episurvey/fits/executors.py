"""Where jobs run on this machine: in threads or in processes."""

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


def _end_with_parent() -> None:
    """A worker whose build was killed would otherwise wait for ever."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
