"""What a chart shows, in words, for readers who cannot see it."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from episurvey.report.parts import day
from episurvey.text import percent

_MOST_LISTED = 25


def figure(value: float, number_format: str) -> str:
    """A share if the chart's format is of one, and otherwise three significant digits."""
    return percent(value) if number_format.endswith("%") else f"{float(f'{value:.3g}'):,.10g}"


def with_limits(row: Any, number_format: str) -> str:
    estimate, lower, upper = (row[name] for name in ("estimate", "lower", "upper"))
    if pd.isna(estimate):
        return "no estimate"
    if pd.isna(lower) or pd.isna(upper):
        return figure(estimate, number_format)
    return "{} ({} to {})".format(*(figure(x, number_format) for x in (estimate, lower, upper)))


def of_curve(rows: pd.DataFrame, number_format: str, along: str = "date") -> str:
    """Its first and last values, and its highest where that is neither."""
    rows = rows.dropna(subset="estimate").sort_values(along).reset_index(drop=True)
    if rows.empty:
        return "No estimate."

    def at(position: Any) -> str:
        row = rows.loc[position]
        where = f"on {day(row[along])}" if along == "date" else f"at {along} {row[along]:.0f}"
        return f"{with_limits(row, number_format)} {where}"

    last, highest = len(rows) - 1, rows["estimate"].idxmax()
    if last == 0:
        return f"{at(0)}."
    peak = f" The highest is {at(highest)}." if highest not in (0, last) else ""
    return f"From {at(0)} to {at(last)}.{peak}"


def of_items(labels: Iterable[str], rows: pd.DataFrame, number_format: str) -> str:
    """Each row's estimate after its label. A long list is cut short."""
    items = [
        f"{label}: {with_limits(row, number_format)}"
        for label, row in zip(labels, rows.to_dict("records"), strict=True)
    ]
    rest = len(items) - _MOST_LISTED
    return "; ".join(items[:_MOST_LISTED]) + (f"; and {rest:,} more." if rest > 0 else ".")


def of_map(areas: pd.DataFrame, names: str, number_format: str) -> str:
    ranked = areas.dropna(subset="estimate").sort_values(["estimate", names], ascending=False)
    top, bottom = ranked.head(3), ranked.iloc[3:].tail(1)
    lowest = f" Lowest is {of_items(bottom[names], bottom, number_format)}" if len(bottom) else ""
    return f"Highest are {of_items(top[names], top, number_format)}{lowest}"
