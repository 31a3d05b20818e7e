"""What `refresh` and `serve` do."""

import hashlib
import logging
import os
import socket
import sys
from collections.abc import Callable
from datetime import date
from typing import Any

from episurvey.errors import UsageError
from episurvey.orchestration.server import prefect_server
from episurvey.orchestration.withheld import WithheldError, original
from episurvey.paths import PROJECT
from episurvey.study import Study

Say = Callable[[str], None]


def refresh(study: Study, as_of: date | None, say: Say) -> None:
    with prefect_server(study.scratch / "prefect", scheduling=False) as url:
        if url:
            say(f"The run is recorded by the Prefect server at {url}")
        try:
            _flow()(str(study.folder), as_of)
        except WithheldError as withheld:
            raise original(withheld) from None


def serve(study: Study, cron: str, timezone: str, say: Say) -> None:
    with prefect_server(study.scratch / "prefect-serve", scheduling=True) as url:
        from prefect.schedules import Cron
        from prefect.types.entrypoint import EntrypointType

        flow = _flow()
        name, description = _deployment(flow, study)
        try:
            options = {
                "schedule": Cron(cron, timezone=timezone),
                "description": description,
                "parameters": {"folder": str(study.folder)},
                "entrypoint_type": EntrypointType.MODULE_PATH,
            }
            flow.to_deployment(name, **options)
        except ValueError:
            raise UsageError(
                f"'{cron}' in {timezone} is not a schedule. Give five cron fields, such as "
                "'0 6 * * 5' for Fridays at 06:00, and a time zone such as Europe/London."
            ) from None
        say(f"Refreshing {study.folder} on the schedule '{cron}' ({timezone}). Ctrl+C stops it.")
        say(f"Prefect's API is at {url or os.environ['PREFECT_API_URL']}")
        say(f"The deployment is {flow.name}/{name}")
        logging.getLogger("prefect.runner").addHandler(_RunnerFaults())
        flow.serve(name, **options, limit=1, print_starting_message=False)


def _flow() -> Any:
    # Scheduled runs are new processes, which import the flow by its name.
    os.environ["PYTHONPATH"] = os.pathsep.join(
        filter(None, [str(PROJECT), os.environ.get("PYTHONPATH")])
    )
    sys.path.insert(0, str(PROJECT))
    from flows.refresh import refresh as flow

    return flow


def _deployment(flow: Any, study: Study) -> tuple[str, str]:
    """A name that no other study has, on this machine or another, and a description.

    Version 0.1.0 used the folder's name alone, and no description. Where such a deployment is this
    study's it is kept, with its history and whatever calls it, and the description then claims it.
    """
    from prefect.client.orchestration import get_client
    from prefect.exceptions import ObjectNotFound

    description = f"Refreshes {study.folder} on {socket.gethostname()}"
    plain = "".join(c if c.isalnum() else "-" for c in study.folder.name)
    with get_client(sync_client=True) as client:
        try:
            old = client.read_deployment_by_name(f"{flow.name}/{plain}")
        except ObjectNotFound:
            old = None
    is_for_this_folder = old and old.parameters.get("folder") == str(study.folder)
    if old and is_for_this_folder and (old.description or description) == description:
        return plain, description
    return f"{plain}-{hashlib.sha256(os.fsencode(description)).hexdigest()[:8]}", description


class _RunnerFaults(logging.Handler):
    """Prints the faults that reach none of the flow's hooks, as when a run cannot be started."""

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.ERROR and record.exc_info:
            cause = record.exc_info[1]
            message = record.getMessage().removesuffix(f": {cause}")
            while isinstance(cause, BaseExceptionGroup):
                cause = cause.exceptions[0]
            print(f"Error: {message}: {cause}", file=sys.stderr, flush=True)
