"""How this package compiles its inner loops."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, but infinities and NaNs keep their meaning: the sampler relies on them.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"reassoc", "contract"}}


class _OptionalCache(FunctionCache):
    """It only saves time, so a full or read-only disk must not stop a fit."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(OSError):
            return super().load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


def compiled(function: Function) -> Function:
    """Compile on first use, cache on disk, and let chains run side by side in threads."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # no folder can be written to, so each process compiles anew
        dispatcher._cache = _OptionalCache(function)  # as `cache=True` sets numba's own
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """Compile into each caller, whose loops can then be vectorised."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))
