"""What a report is made of, and how its numbers are worded."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from episurvey.text import percent


@dataclass(frozen=True)
class Panel:
    title: str
    spec: dict[str, Any]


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


def roughly(number: float) -> str:
    """Two significant digits for a small number, and three for a large one."""
    return f"{float(f'{number:.{2 if number < 10_000 else 3}g}'):,.0f}"


def between(row: Any) -> str:
    return f"{percent(row.lower)} to {percent(row.upper)}"


def day(value: date) -> str:
    return f"{value.day} {value:%B %Y}"


def words(name: str) -> str:
    """One of our own names, such as a factor's, as a label."""
    text = name.replace("_", " ")
    return text[:1].upper() + text[1:]


def place(region: str) -> str:
    return "Overall" if region == "all" else region
