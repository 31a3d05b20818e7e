"""Importing large libraries more quickly."""

import gc
import warnings
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def large_imports() -> Iterator[None]:
    """Keeps the new modules from the garbage collector, which would walk them again and again.

    It also mutes their notices of future versions, which users can do nothing about.
    """
    was_on = gc.isenabled()
    gc.disable()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    finally:
        gc.freeze()
        if was_on:
            gc.enable()
