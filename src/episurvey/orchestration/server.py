"""Reaching a Prefect server: the user's, or else one of our own on loopback."""

import ipaddress
import os
import secrets
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from episurvey.errors import EpisurveyError, UsageError
from episurvey.importing import large_imports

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
_WITHOUT = "or set PREFECT_API_URL to nothing to run without one."


@contextmanager
def prefect_server(home: Path, *, scheduling: bool) -> Iterator[str | None]:
    """Gives the address of the user's server, or None for our own, whose files are in `home`.

    It must come before any import of Prefect, which reads its settings as it is imported.
    """
    os.environ.update(_QUIET)
    users_url = _configured_url()
    if not users_url or _is_loopback(users_url):
        _forget_proxies()
    url = users_url or _start_server(home, scheduling=scheduling)
    import httpx
    from prefect.client.orchestration import get_client

    try:
        client = get_client(sync_client=True)
    except (ImportError, ValueError) as error:
        raise UsageError(
            f"Prefect cannot connect to {url}: {error} Check that address and the proxy variables."
        ) from None
    with client:
        if client.api_healthcheck() is not None:
            raise EpisurveyError(f"No Prefect server answers at {url}. Start it, {_WITHOUT}")
    try:
        yield users_url
    except httpx.HTTPStatusError as error:
        raise EpisurveyError(
            f"The Prefect server at {url} refused a request (status {error.response.status_code})."
            f" Check PREFECT_API_KEY or PREFECT_API_AUTH_STRING, {_WITHOUT}"
        ) from None
    except httpx.TransportError:
        raise EpisurveyError(
            f"The Prefect server at {url} stopped answering. Start it again, {_WITHOUT}"
        ) from None


def _configured_url() -> str | None:
    """As Prefect finds it: in the environment, .env, prefect.toml, pyproject.toml or a profile."""
    try:
        with large_imports():
            from prefect.settings import get_current_settings

            return get_current_settings().api.url or None
    except ValueError as error:
        raise UsageError(f"Prefect's settings need mending: {error}") from None


def _is_loopback(url: str) -> bool:
    try:
        host = urlsplit(url).hostname or ""
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _forget_proxies() -> None:
    """Nothing else in a refresh uses HTTP, and libraries differ on which exemption they heed."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        del os.environ[name]
    os.environ["no_proxy"] = "*"  # or the system's own proxy settings would apply


def _start_server(home: Path, *, scheduling: bool) -> str:
    """It runs in a thread, so it cannot outlive the command. Its password keeps other users out."""
    listener = socket.create_server(("127.0.0.1", 0))
    url = f"http://127.0.0.1:{listener.getsockname()[1]}/api"
    home.mkdir(parents=True, exist_ok=True)
    password = f"episurvey:{secrets.token_urlsafe()}"
    os.environ.pop("PREFECT_PROFILE", None)  # the new home has none of the user's profiles
    os.environ.update(
        PREFECT_HOME=str(home),
        PREFECT_API_URL=url,
        PREFECT_API_AUTH_STRING=password,
        PREFECT_SERVER_API_AUTH_STRING=password,
        PREFECT_SERVER_UI_ENABLED="false",
        PREFECT_API_BLOCKS_REGISTER_ON_START="false",
        PREFECT_SERVER_SERVICES_SCHEDULER_LOOP_SECONDS="10",
    )
    from prefect.context import refresh_global_settings_context

    refresh_global_settings_context()
    with large_imports():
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
    return url
