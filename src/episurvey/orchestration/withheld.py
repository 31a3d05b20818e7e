"""Keeping errors from Prefect, which sends their text to its server. It can quote people's rows."""

import functools
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

_P = ParamSpec("_P")
_R = TypeVar("_R")


class WithheldError(Exception):
    """What Prefect sees of an error: its type. The error itself never leaves this process."""

    error: Exception | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        # Prefect pickles a run's exception into its result storage, which can be remote.
        return type(self), self.args


def withholding(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Makes the function raise a `WithheldError` in place of any other."""

    @functools.wraps(function)
    def guarded(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        try:
            return function(*args, **kwargs)
        except Exception as caught:
            error = original(caught)
        # Raised outside the handler, so that no traceback chains to the original.
        withheld = WithheldError(
            f"{type(error).__name__}. Its text can quote data, so only the terminal shows it."
        )
        withheld.error = error
        raise withheld

    return guarded


def original(error: Exception) -> Exception:
    return error.error if isinstance(error, WithheldError) and error.error else error
