"""A hash of all that decides a fit's result: its arguments, this code and its libraries."""

import dataclasses
import hashlib
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from importlib import metadata
from pathlib import Path
from types import FunctionType
from typing import cast

import numpy as np

from episurvey.fits.job import Job
from episurvey.fits.versions import LIBRARIES

_PLAIN_ARRAYS = "biufmMSU"  # the bytes of any other kind are addresses, or have gaps


def fingerprint(job: Job) -> str:
    """Raises `TypeError` for an argument whose value cannot be hashed exactly."""
    digest = hashlib.sha256(_code_version(job.function.__module__.rpartition(".")[0]))
    for part in _parts((job.name, job.function, job.prepare, *job.arguments)):
        digest.update(len(part).to_bytes(8) + part)
    return digest.hexdigest()[:20]


def size_of(job: Job) -> int:
    """The bytes of its arguments, as a guide to how long it will take."""
    return sum(map(len, _parts(list(job.arguments))))


@cache
def _code_version(package: str) -> bytes:
    """Of the engine, and of the source's package in which the job's function lies."""
    root = Path(__file__).parents[1]
    names = "engines", "fits", "model", "stats", package.removeprefix("episurvey.")
    sources = sorted(path for name in names for path in (root / name).glob("*.py"))
    versions = " ".join(metadata.version(name) for name in LIBRARIES)
    return b"".join(path.read_bytes() for path in sources) + versions.encode()


def _parts(value: object) -> Iterator[bytes]:
    """Each value's type, then its exact content. Subclasses can hold more, so they are refused."""
    kind = type(value)
    yield f"{kind.__module__}.{kind.__qualname__}".encode()
    if value is None or kind in (bool, int, date):
        yield str(value).encode()
    elif kind is float:
        yield float.hex(cast(float, value)).encode()
    elif kind is str:
        yield cast(str, value).encode(errors="surrogatepass")
    elif kind is np.ndarray or isinstance(value, np.generic):
        array = np.asarray(value)
        if array.dtype.kind not in _PLAIN_ARRAYS:
            raise TypeError(f"An array of {array.dtype} cannot be hashed exactly")
        yield f"{array.dtype.str}{array.shape}".encode()
        yield array.tobytes()
    elif dataclasses.is_dataclass(kind):
        yield from _parts(
            {field.name: getattr(value, field.name) for field in dataclasses.fields(kind)}
        )
    elif kind is dict:
        yield from _parts(list(cast(dict[object, object], value).items()))
    elif kind in (list, tuple):
        items = cast(Sequence[object], value)
        yield str(len(items)).encode()
        for item in items:
            yield from _parts(item)
    elif isinstance(value, FunctionType) and "<" not in value.__qualname__:
        yield f"{value.__module__}.{value.__qualname__}".encode()
    else:
        raise TypeError(f"A {kind.__name__} cannot be hashed exactly, so a fit cannot take one")
