"""Checking that a cluster's workers run this machine's code, under whose hash fits are stored."""

import hashlib
import pickle
import platform
import socket
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from episurvey.errors import EpisurveyError

LIBRARIES = ("numba", "numpy", "nutpie", "pymc", "pytensor", "scipy")  # those that decide a fit


@cache
def versions() -> dict[str, str]:
    """Cached, because a worker goes on running what it first imported, even after an upgrade."""
    root = Path(__file__).parents[1]
    # An installed copy also holds the dbt project, which a checkout keeps elsewhere.
    sources = sorted(path for path in root.rglob("*.py") if root / "project" not in path.parents)
    code = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]
    python = ".".join(platform.python_version_tuple()[:2])
    libraries = {name: metadata.version(name) for name in LIBRARIES}
    return {"episurvey's code": code, "Python": python, **libraries}


def call_if_alike(expected: dict[str, str], pickled_call: bytes) -> Any:
    """Makes the call if the versions match. Each fit checks, so late workers are covered too."""
    installed = versions()
    if differences := [
        f"{name} is {installed.get(name)} there and {version} here"
        for name, version in expected.items()
        if installed.get(name) != version
    ]:
        raise EpisurveyError(
            f"A Dask worker on {socket.gethostname()} differs from this machine: "
            f"{'; '.join(differences)}. Install the same versions on every worker, restart them, "
            "and run this again."
        )
    return pickle.loads(pickled_call)()
