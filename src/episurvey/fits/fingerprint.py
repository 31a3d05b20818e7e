"""A hash of all that decides a fit's result: its arguments, this code and its libraries."""

import dataclasses
import hashlib
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

import numpy as np

from episurvey.fits.job import Job

_FITTING_PACKAGES = ("fits", "serology", "stats", "swabs")
_LIBRARIES = ("numba", "numpy", "nutpie", "pymc", "scipy")


def fingerprint(job: Job) -> str:
    digest = hashlib.sha256(_code_version())
    for part in _parts((job.name, job.function.__qualname__, *job.arguments)):
        digest.update(len(part).to_bytes(8) + part)
    return digest.hexdigest()[:20]


def size_of(job: Job) -> int:
    """The bytes of its arguments, as a guide to how long it will take."""
    return sum(map(len, _parts(list(job.arguments))))


@cache
def _code_version() -> bytes:
    root = Path(__file__).parents[1]
    sources = sorted(path for name in _FITTING_PACKAGES for path in (root / name).glob("*.py"))
    versions = " ".join(metadata.version(name) for name in _LIBRARIES)
    return b"".join(path.read_bytes() for path in sources) + versions.encode()


def _parts(value: object) -> Iterator[bytes]:
    if isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}".encode()
        yield value.tobytes()
    elif dataclasses.is_dataclass(value):
        fields = [getattr(value, field.name) for field in dataclasses.fields(value)]
        yield from _parts([type(value).__name__, *fields])
    elif isinstance(value, dict):
        yield from _parts(list(value.items()))
    elif isinstance(value, list | tuple):
        yield f"[{len(value)}]".encode()
        for item in value:
            yield from _parts(item)
    else:
        yield repr(value).encode()
