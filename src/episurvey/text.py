"""Text for people: escaping what users wrote, and formatting shares."""

import math
import re
from collections.abc import Mapping
from typing import Any

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def for_terminal(text: str) -> str:
    """Control characters, which a terminal would obey, become visible escapes."""
    return _CONTROL.sub(lambda match: f"\\x{ord(match[0]):02x}", text)


def for_spreadsheet(value: object) -> object:
    """A leading apostrophe stops a spreadsheet from running a CSV cell as a formula."""
    if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")):
        return f"'{value}"
    return value


def percent(share: float) -> str:
    """A small share keeps two significant digits, so that it never reads as zero."""
    decimals = max(2, 1 - math.floor(math.log10(abs(share) * 100))) if share else 0
    return f"{share:.{1 if abs(share) >= 0.03 else decimals}%}"


def limits(row: Mapping[str, Any]) -> str:
    return f"{percent(row['lower'])} to {percent(row['upper'])}"
