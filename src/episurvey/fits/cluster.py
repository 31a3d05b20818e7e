"""Running jobs on a Dask cluster, which may lose its workers or its scheduler."""

import asyncio
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from episurvey.errors import EpisurveyError
from episurvey.fits.versions import call_if_alike, versions

_CONNECT_SECONDS = 10
_ANSWER_SECONDS = 60
_WORKERLESS_SECONDS = 60  # long enough for a worker to be restarted
_KEPT = "The finished fits are kept."


@contextmanager
def connected_cluster(address: str) -> Iterator["Cluster"]:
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
    try:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            raise EpisurveyError(
                f"The Dask scheduler at {address} has no workers. Start some."
            ) from None
        yield Cluster(client, address)
    finally:
        with suppress(OSError):
            client.close(timeout=_CONNECT_SECONDS)


class Cluster:
    """Dask runs a job again elsewhere if its worker dies, but would wait for ever for a worker."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._tasks: dict[Future[Any], Any] = {}
        self._last_had_workers = time.monotonic()

    def submit(self, function: Callable[..., Any], *arguments: object) -> Future[Any]:
        """The future gets its result only when `collect` is called."""
        call = _CallWhenLoaded(pickle.dumps(partial(function, *arguments)))
        future: Future[Any] = Future()
        if self._client.status == "running":
            self._tasks[future] = self._client.submit(pickle.loads, pickle.dumps(call), pure=False)
        else:
            future.set_exception(self._lost())
        return future

    def collect(self) -> None:
        """Settles the futures of the jobs that have ended, and all if the cluster cannot go on."""
        for future, task in list(self._tasks.items()):
            if task.done():
                try:
                    future.set_result(task.result(_ANSWER_SECONDS))
                except (Exception, asyncio.CancelledError) as error:
                    if task.status in ("pending", "lost"):
                        continue  # its worker died before the result was fetched
                    future.set_exception(self._explained(error, task))
                del self._tasks[future]
        if self._tasks and (fault := self._fault()):
            while self._tasks:
                self._tasks.popitem()[0].set_exception(fault)

    def _fault(self) -> EpisurveyError | None:
        if self._client.status != "running":
            return self._lost()
        try:
            workers = self._client.nthreads(callback_timeout=_ANSWER_SECONDS)
        except (asyncio.CancelledError, CancelledError, OSError, RuntimeError):
            return self._lost()
        if workers:
            self._last_had_workers = time.monotonic()
        elif time.monotonic() - self._last_had_workers > _WORKERLESS_SECONDS:
            return EpisurveyError(
                f"The Dask scheduler at {self._address} has no workers. {_KEPT} Start some, or "
                "remove compute.dask_scheduler from study.yml, and run this again."
            )
        return None

    def _explained(self, error: BaseException, task: Any) -> BaseException:
        from distributed import KilledWorker

        if task.status != "error":
            return self._lost()
        if isinstance(error, KilledWorker):
            return EpisurveyError(
                "Each Dask worker that tried one of the fits died, as when memory runs out. "
                f"{_KEPT} Give the workers more memory, and run this again."
            )
        if isinstance(error, ImportError):
            return EpisurveyError(
                f"A Dask worker lacks this version of episurvey or a library ({error}). Install the"
                " same versions on every worker, restart them, and run this again."
            )
        return error

    def _lost(self) -> EpisurveyError:
        return EpisurveyError(
            f"The Dask scheduler at {self._address} was lost. {_KEPT} Start it again, or remove "
            "compute.dask_scheduler from study.yml, and run this again."
        )


class _CallWhenLoaded:
    """Unpickling this makes the call, so Dask itself handles only bytes and the standard library.

    A worker that lacks episurvey then only fails the task. A message from the scheduler that named
    episurvey's code would kill it.
    """

    def __init__(self, pickled_call: bytes) -> None:
        self._pickled_call = pickled_call

    def __reduce__(self) -> tuple[Any, ...]:
        return call_if_alike, (versions(), self._pickled_call)
