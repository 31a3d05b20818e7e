"""Simulated surveys with known true values. Nothing here shares a form with the fitted models.

This package makes the country and its epidemic. Each source's own `simulate` samples from them.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from episurvey.sources import parts


@dataclass(frozen=True)
class Size:
    """How much of a source `episurvey simulate` makes. The others scale with the first source's."""

    flag: str
    help: str
    noun: str
    usual: int
    in_demo: int | None = None


@dataclass(frozen=True)
class Plan:
    """What to simulate."""

    sizes: Mapping[str, int]  # by source; one that is missing, or of size 0, is left out
    seed: int = 1
    demo: bool = False
    peaked: bool = False
    panel_days: int | None = None  # a weekly panel through repeated waves, not 2020's survey
    immune_days: int = 0
    vaccination: bool = False
    local: bool = False
    noisy: bool = False
    winter: bool = False


def source_sizes() -> dict[str, Size]:
    return parts("", "SIMULATED")


def usual_sizes(*, demo: bool = False) -> dict[str, int]:
    return {name: (demo and size.in_demo) or size.usual for name, size in source_sizes().items()}
