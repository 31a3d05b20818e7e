"""Importing large libraries more quickly, and where the home folder cannot be written to."""

import atexit
import gc
import importlib
import os
import shutil
import sys
import tempfile
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import ModuleType

_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def large_imports() -> Iterator[None]:
    """Keeps the new modules from the garbage collector, which would walk them again and again.

    It also mutes their notices of future versions, which users can do nothing about.
    """
    with _ONE_AT_A_TIME:
        _find_room_for_caches()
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


@contextmanager
def deferring(name: str, *annotated_with: str) -> Iterator[None]:
    """Modules imported in this block get a stand-in for `name`, which imports it on first use.

    `annotated_with` are the classes that their signatures name. Use it inside `large_imports`,
    which keeps other threads from meeting the stand-in.
    """
    if name in sys.modules:
        yield
        return

    def load(attribute: str) -> object:
        if sys.modules.get(name) is stand_in:
            del sys.modules[name]
        return getattr(importlib.import_module(name), attribute)

    stand_in = sys.modules[name] = ModuleType(name)
    vars(stand_in).update(dict.fromkeys(annotated_with, object), __getattr__=load)
    try:
        yield
    finally:
        for attribute in annotated_with:
            delattr(stand_in, attribute)
        if sys.modules.get(name) is stand_in:
            del sys.modules[name]


@cache
def _find_room_for_caches() -> None:
    """ArviZ and PyTensor fail as they are imported unless they can write to their folders."""
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (pathlib raises for a user with no home)
    if not _is_writable(Path(os.environ.get("XDG_CACHE_HOME") or home / ".cache")):
        os.environ["XDG_CACHE_HOME"] = _temporary_folder()
    flags = os.environ.get("PYTENSOR_FLAGS", "")
    if "compiledir" not in flags and not _is_writable(home / ".pytensor"):
        os.environ["PYTENSOR_FLAGS"] = f"{flags},base_compiledir={_temporary_folder()}".lstrip(",")


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
            file.write(b"x")
    except OSError:
        return False
    return True


def _temporary_folder() -> str:
    folder = tempfile.mkdtemp(prefix="episurvey-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
