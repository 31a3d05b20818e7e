"""The report on the forecast, on past releases, and on how many swabs are needed."""

import pandas as pd

from episurvey.report.fans import against_settled, fans
from episurvey.report.parts import (
    NO_FIGURE,
    NO_SECTION,
    NO_TABLE,
    Figure,
    Section,
    Table,
    between,
    chance,
    day,
    place,
    roughly,
    words,
)
from episurvey.report.source import BY_AGE, NATIONAL, Source
from episurvey.swabs.report.queries import IN_HEADLINE
from episurvey.swabs.summary import SCORES
from episurvey.text import percent

_OF_HEADLINE = f"{IN_HEADLINE} and outcome = 'positive'"
_PANEL = """
    case when region != 'all' then region when age_group != 'all' then 'Aged ' || age_group
    else 'Overall' end as panel
"""


def points(read: Source) -> list[str]:
    if not read.has("forecast"):
        return []
    last = read(
        f"from results.forecast where {_OF_HEADLINE} and {NATIONAL} order by date desc limit 1"
    )
    return [
        f"The forecast for {day(row.date)} is {percent(row.estimate)}, and could be from "
        f"{between(row)}."
        for row in last.itertuples()
    ]


def forecast(read: Source) -> Section:
    if not read.has("forecast"):
        return NO_SECTION
    wanted = f"{_OF_HEADLINE} and 'all' in (region, age_group)"
    ahead = read(
        f"select *, {_PANEL} from results.forecast where {wanted} order by {BY_AGE}, panel, date"
    )
    past = read(f"""
        select *, {_PANEL} from results.positivity
        where {wanted} and date > (select max(date) - 42 from results.headline) order by date
    """)
    caption = (
        "Blue is estimated from swabs. Orange, beyond the line, is a forecast, with its 50% and "
        "95% intervals."
    )
    by_region, by_age = ahead["region"] != "all", ahead["age_group"] != "all"
    return Section(
        "Forecast",
        "These are not estimates: no swab has been taken on these days. They carry recent growth "
        "forward as it fades, and cannot foresee new measures or a new variant.",
        [
            fans("The whole population", caption, past, ahead[~by_region & ~by_age]),
            _thresholds(read),
            fans("Forecast by region", "", past, ahead[by_region]),
            fans("Forecast by age group", "", past, ahead[by_age]),
        ],
    )


def _thresholds(read: Source) -> Table:
    rows = read(f"""
        select region, threshold, min(date) as first, max(date) as last,
            arg_min(probability, date) as now, arg_max(probability, date) as later
        from results.exceedance where {_OF_HEADLINE}
        group by region, threshold
        order by threshold, region != 'all', region
    """)
    if rows.empty:
        return NO_TABLE
    return Table(
        "The chance of being above a threshold",
        (
            "Region",
            "Threshold",
            f"On {day(rows['first'][0])}",
            f"Forecast for {day(rows['last'][0])}",
        ),
        [
            (place(r.region), percent(r.threshold), chance(r.now), chance(r.later))
            for r in rows.itertuples()
        ],
    )


def past_releases(read: Source) -> Figure:
    if not read.has("backtest"):
        return NO_FIGURE
    past = read(f"""
        select *, if(horizon_days = 0, 'The last day', horizon_days || ' days ahead') as panel
        from results.backtest where {_OF_HEADLINE} and {NATIONAL}
        qualify horizon_days in (0, max(horizon_days) over ()) order by horizon_days, date
    """)
    settled = read(f"from results.positivity where {_OF_HEADLINE} and {NATIONAL} order by date")
    caption = (
        "Each bar is what would have been said then. The line is the estimate from all the data."
    )
    return against_settled("Past releases against the settled curve", caption, past, settled)


def scores(read: Source) -> Table:
    if not read.has("backtest_scores"):
        return NO_TABLE
    rows = read(SCORES)
    return Table(
        "How past releases would have fared",
        ("Level", "Days ahead", "Scored", "95% interval held", "Score", "Flat baseline's"),
        [
            (
                words(r.level) + ("" if r.outcome == "positive" else f", {r.outcome}"),
                str(r.horizon_days),
                f"{r.n_forecasts:,}",
                f"{r.coverage:.0%}",
                f"{r.interval_score:.3f}",
                f"{r.baseline_interval_score:.3f}",
            )
            for r in rows.itertuples()
        ],
        "They are judged against the settled estimates, which are not the truth. A lower score "
        "is better.",
    )


def planning(read: Source) -> Table:
    if not read.has("planning") or (rows := read("from results.planning order by all")).empty:
        return NO_TABLE
    goals = {"precision": "To within {:.0%}", "rise": "To find a rise of {:.0%}"}
    rows["label"] = [goals[row.goal].format(row.target) for row in rows.itertuples()]
    table = rows.pivot(index="region", columns="label", values="swabs_per_week")
    table = table[rows["label"].unique()].sort_index(key=lambda at: at != "all", kind="stable")
    return Table(
        "Swabs needed in a week",
        ("Region", *table.columns),
        [
            (place(region), *("Out of reach" if pd.isna(n) else roughly(n) for n in needed))
            for region, needed in table.iterrows()
        ],
        "For one week's own share, at the latest positivity. A rise is from one week to the "
        "next, and found four times in five. The model pools weeks and regions, and so does "
        "better.",
        folded=True,
    )
