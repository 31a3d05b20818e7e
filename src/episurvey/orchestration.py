"""Running the Prefect flow, against the user's server or else one of our own on loopback."""

import os
import secrets
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from episurvey.errors import EpisurveyError, UsageError
from episurvey.paths import PROJECT
from episurvey.study import Study

_QUIET = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    # The commands print their own progress and errors. Prefect's would add tracebacks.
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL",
    "PREFECT_RESULTS_PERSIST_BY_DEFAULT": "false",
}
_START_SECONDS = 180


def refresh(study: Study, as_of: date | None) -> None:
    with _prefect(study, scheduling=False) as flow:
        flow(str(study.folder), as_of)


def serve(study: Study, cron: str, timezone: str, say: Callable[[str], None]) -> None:
    with _prefect(study, scheduling=True) as flow:
        from prefect.schedules import Cron
        from prefect.types.entrypoint import EntrypointType

        try:
            schedule = Cron(cron, timezone=timezone)
            name = "".join(c if c.isalnum() else "-" for c in study.folder.name)
            options = {
                "schedule": schedule,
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
        say(f"Prefect's API is at {os.environ['PREFECT_API_URL']}")
        flow.serve(name, **options, limit=1, print_starting_message=False)


@contextmanager
def _prefect(study: Study, *, scheduling: bool) -> Iterator[Any]:
    """Prefect reads its settings as it is imported, so they are put in the environment first."""
    os.environ.update(_QUIET)
    # Scheduled runs are new processes, which import the flow by its name.
    os.environ["PYTHONPATH"] = os.pathsep.join(
        filter(None, [str(PROJECT), os.environ.get("PYTHONPATH")])
    )
    sys.path.insert(0, str(PROJECT))
    if not os.environ.get("PREFECT_API_URL"):
        _start_server(study, scheduling=scheduling)
    from prefect.client.orchestration import get_client

    from flows.refresh import refresh as flow

    with get_client(sync_client=True) as client:
        if client.api_healthcheck() is not None:
            raise EpisurveyError(
                f"No Prefect server answers at {os.environ['PREFECT_API_URL']}. Start it, or unset "
                "PREFECT_API_URL to run without one."
            )
    yield flow


def _start_server(study: Study, *, scheduling: bool) -> None:
    """It runs in a thread, so it cannot outlive the command. Its password keeps other users out."""
    listener = socket.create_server(("127.0.0.1", 0))
    home = study.scratch / ("prefect-serve" if scheduling else "prefect")
    home.mkdir(parents=True, exist_ok=True)
    password = f"episurvey:{secrets.token_urlsafe()}"
    os.environ.update(
        PREFECT_HOME=str(home),
        PREFECT_API_URL=f"http://127.0.0.1:{listener.getsockname()[1]}/api",
        PREFECT_API_AUTH_STRING=password,
        PREFECT_SERVER_API_AUTH_STRING=password,
        PREFECT_SERVER_UI_ENABLED="false",
        PREFECT_API_BLOCKS_REGISTER_ON_START="false",
        PREFECT_SERVER_SERVICES_SCHEDULER_LOOP_SECONDS="10",
        NO_PROXY=",".join(filter(None, ["127.0.0.1", os.environ.get("NO_PROXY")])),
    )
    import uvicorn
    from prefect.server.api.server import create_app

    server = uvicorn.Server(
        uvicorn.Config(create_app(ephemeral=not scheduling), log_level="critical")
    )
    thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
    thread.start()
    deadline = time.monotonic() + _START_SECONDS
    while not server.started:
        if not thread.is_alive() or time.monotonic() > deadline:
            raise EpisurveyError(
                "Prefect's local server did not start. "
                f"Check that the disk has room, delete {home}, and try again."
            )
        time.sleep(0.05)
