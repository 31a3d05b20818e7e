"""What a report is made of, and how its numbers are worded."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import pandas as pd

from episurvey.report.source import Source
from episurvey.text import percent

PROTECTED = "Figures are rounded or left out where they would reveal a small count."


@dataclass(frozen=True)
class Panel:
    title: str
    spec: dict[str, Any]  # in Vega-Lite. Its `description` is the text alternative
    on_phone: dict[str, Any] = field(default_factory=dict)  # keys that replace the spec's there

    @property
    def is_narrow(self) -> bool:
        return "usermeta" in self.spec


@dataclass(frozen=True)
class Figure:
    title: str
    caption: str
    panels: Sequence[Panel]
    legend: Sequence[tuple[str, str]] = ()  # label and colour


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    folded: bool = False


@dataclass(frozen=True)
class Section:
    title: str
    lead: str
    items: Sequence[Figure | Table | None] = field(default_factory=list)

    @property
    def shown(self) -> list[Figure | Table]:
        return [
            item
            for item in self.items
            if item and (item.panels if isinstance(item, Figure) else item.rows)
        ]


# The report leaves out whatever is empty.
NO_FIGURE, NO_TABLE, NO_SECTION = Figure("", "", ()), Table("", (), ()), Section("", "", ())


@dataclass(frozen=True)
class Contribution:
    """What a source adds to the report. The keys order the points and sections of all sources."""

    points: Mapping[int, Callable[[Source], list[str]]]  # of which the first is the headline
    sections: Mapping[int, Callable[[Source], Section | list[Section]]]
    checks: Sequence[Callable[[Source], Figure | Table]] = ()  # for the last section
    methods: Callable[[Source, dict[str, Any]], str] | None = None  # given the release's settings


def chance(probability: float) -> str:
    """A probability in words, or nothing where it is missing.

    It is rounded towards a half, so that it never seems to pass a threshold that it falls short of.
    """
    if pd.isna(probability):
        return ""
    if not 0.01 <= probability <= 0.99:
        return "over 99%" if probability > 0.5 else "under 1%"
    return f"{50 + int(round(100 * probability - 50, 6))}%"


def roughly(number: float) -> str:
    """Two significant digits for a small number, and three for a large one."""
    return f"{float(f'{number:.{2 if number < 10_000 else 3}g}'):,.0f}"


def between(row: Any) -> str:
    """A row's interval, in percentages."""
    return f"{percent(row.lower)} to {percent(row.upper)}"


def day(value: date) -> str:
    return f"{value.day} {value:%B %Y}"


def words(name: str) -> str:
    """One of our own names, such as a factor's, as a label."""
    text = name.replace("_", " ")
    return text[:1].upper() + text[1:]


def place(region: str) -> str:
    return "Overall" if region == "all" else region
