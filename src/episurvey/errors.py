"""Faults that the user can mend. They are shown as one message, with no traceback."""

import difflib
from collections.abc import Iterable


class EpisurveyError(Exception):
    """A run that failed."""

    exit_status = 1


class UsageError(EpisurveyError):
    """Bad arguments or settings."""

    exit_status = 2


class BusyError(EpisurveyError):
    """A file that another program has locked, and may soon let go."""


class DiskFullError(EpisurveyError):
    """A database that cannot be opened for writing, for want of room."""


class InputError(EpisurveyError):
    """A file that cannot be read as it stands."""


def nearest(word: str, known: Iterable[str]) -> str | None:
    by_folded = {name.casefold(): name for name in known}
    matches = difflib.get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.55)
    return by_folded[matches[0]] if matches else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else lists them."""
    options = list(known)
    match = nearest(word, options)
    return f"Did you mean '{match}'?" if match else f"Use one of: {', '.join(options)}."
