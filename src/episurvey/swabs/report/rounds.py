"""Whole periods of swabs. A survey of one round has these in place of curves."""

from collections.abc import Callable
from typing import TypeVar

import pandas as pd

from episurvey.report.charts import PERCENT, curves, forest
from episurvey.report.designs import IN_ORDER, LABEL, ONE_WAY, side_by_side
from episurvey.report.parts import PROTECTED, Figure, Panel, Section, between, day
from episurvey.report.source import NATIONAL, Source
from episurvey.swabs.report.queries import IN_HEADLINE
from episurvey.text import percent

Part = TypeVar("Part")


def is_one_round(read: Source) -> bool:
    """Whether the swabs were all taken on one day, or in one period."""
    periods = _periods(read)
    if len(periods[["start_date", "end_date"]].drop_duplicates()) == 1:
        return True
    return len(read("select distinct date from results.positivity limit 2")) == 1


def unless_one_round(make: Callable[[Source], Part], nothing: Part) -> Callable[[Source], Part]:
    """For a part of the report about change over time, which one round replaces by `nothing`."""
    return lambda read: nothing if is_one_round(read) else make(read)


def points(read: Source) -> list[str]:
    if not is_one_round(read):
        return []
    whole = _periods(read).dropna(subset="estimate")
    if whole.empty:
        whole = read(
            "select *, date as start_date, date as end_date from results.headline "
            "where region = 'all'"
        )
    return [
        f"About {percent(row.estimate)} of people tested positive "
        + (
            f"on {day(row.end_date)}"
            if row.start_date == row.end_date
            else f"from {day(row.start_date)} to {day(row.end_date)}"
        )
        + f" (95% interval {between(row)})."
        for row in whole.head(1).itertuples()
    ]


def section(read: Source) -> Section:
    periods, figures = _periods(read), []
    if len(periods):
        latest = read(f"""
            select *, {LABEL} from results.positivity_weighted
            where estimate is not null and {ONE_WAY}
            qualify (end_date, start_date) = max((end_date, start_date)) over ()
            order by {IN_ORDER}
        """)
        figures.append(side_by_side(f"By group, to {day(periods['end_date'].max())}", latest))
        if periods["start_date"].nunique() > 1:
            shown = periods[periods["method"] != "design_adjusted"]
            middle = shown["start_date"] + (shown["end_date"] - shown["start_date"]) / 2
            names = shown["method"].map({"design": "Survey-weighted", "mrp": "Modelled"})
            figures.append(
                curves("Each period", "", shown.assign(date=middle.dt.floor("D"), series=names))
            )
    elif is_one_round(read):
        groups = read(f"""
            select *, {LABEL} from (select *, 'all' as sex from results.positivity)
            where {IN_HEADLINE} and {ONE_WAY} order by {IN_ORDER}
        """)
        panels = [Panel("", forest(groups, PERCENT, ratios=False))] if len(groups) else []
        figures.append(Figure("By group", "Bars are 95% intervals.", panels))
    title = "Testing positive" if is_one_round(read) else "Survey-weighted estimates"
    return Section(
        title, f"The share of people who would test positive on a swab. {PROTECTED}", figures
    )


def _periods(read: Source) -> pd.DataFrame:
    if not read.has("positivity_weighted"):
        return pd.DataFrame(columns=["start_date", "end_date", "estimate"])
    return read(
        f"from results.positivity_weighted where {NATIONAL} and sex = 'all' "
        "order by start_date, method"
    )
