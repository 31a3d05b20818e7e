"""The report's sections on the share testing positive: by region, by age and by symptoms."""

from typing import Any

import pandas as pd

from episurvey.report.charts import curves, heat
from episurvey.report.parts import (
    Figure,
    Panel,
    Section,
    Table,
    between,
    chance,
    place,
    roughly,
    words,
)
from episurvey.report.source import BY_AGE, NATIONAL, PLACE, Source
from episurvey.swabs.report.queries import IN_HEADLINE, LATEST_BY_REGION, MID_WEEK
from episurvey.text import percent

_HEADLINE = f"from results.positivity where {IN_HEADLINE}"
_WEEKS = "Dots are unweighted weekly shares, where there are 100 swabs and no small count."


def section(read: Source) -> Section:
    daily = read(
        f"select *, {PLACE} as panel {_HEADLINE} and age_group = 'all' order by panel, date"
    )
    weekly = read(f"""
        select {PLACE} as panel, observed as estimate,
            {MID_WEEK} as date
        from results.observed_weekly
        where age_group = 'all' and observed is not null and n_tested >= 100
    """)
    whole = daily["region"] == "all"
    rows = [_latest_row(row) for row in read(LATEST_BY_REGION).itertuples()]
    return Section(
        "Testing positive",
        "The share of people who would test positive on a swab, whether or not they feel ill. The "
        "survey is weighted to the population. Shaded bands are 95% intervals.",
        [
            curves("The whole population", _WEEKS, daily[whole], points=weekly),
            Table(
                "The latest day",
                ("Region", "Estimate", "95% interval", "Ratio", "People", "Trend"),
                rows,
                "The bracket is the probability of a rise. A trend is called "
                "from 95%, and called probable from 80%.",
            ),
            curves("By region", _WEEKS, daily[~whole], points=weekly),
        ],
    )


def _latest_row(row: Any) -> tuple[str, ...]:
    people = "" if pd.isna(row.people) else roughly(row.people)
    trend = words(row.trend)
    if pd.notna(row.probability_increasing):
        trend += f" ({chance(row.probability_increasing)})"
    ratio = f"1 in {roughly(row.one_in)}"
    return place(row.region), percent(row.estimate), between(row), ratio, people, trend


def ages(read: Source) -> Section:
    daily = read(
        f"select *, 'Aged ' || age_group as panel {_HEADLINE} and age_group != 'all' "
        f"and region = 'all' order by {BY_AGE}, date"
    )
    surface = read("""
        with step as (
            select (max(date) - min(date)) // 30 + 1 as days, min(date) as first
            from results.age_surface
        )
        select region, age // 3 * 3 as age, min(date) as date, max(date) + 1 as "end",
            avg(estimate) as estimate
        from results.age_surface, step where age < 90
        group by region, age // 3, age // 3 * 3, (date - first) // days order by all
    """)
    if surface.empty:
        grid = daily[["date", "estimate"]].assign(
            age=daily["age_group"], end=daily["date"] + pd.Timedelta(days=1)
        )
        panels = [Panel("", heat(grid, grid["estimate"].max()))] if len(grid) else []
    else:
        top = surface["estimate"].quantile(0.998)
        panels = [
            Panel(region, heat(cells.drop(columns="region"), top))
            for region, cells in surface.groupby("region")
        ]
    return Section(
        "Age",
        "The share testing positive at each age.",
        [
            curves("By age group", "", daily),
            Figure("Age over time", "Age runs up the side. Darker is higher.", panels),
        ],
    )


def symptoms(read: Source) -> Section:
    def outcomes(analysis: str) -> pd.DataFrame:
        table = read(
            f"from results.positivity where analysis = '{analysis}' and {NATIONAL} "
            "order by outcome = 'evidence_low', outcome, date"
        )
        return table.assign(series=table["outcome"].str.removeprefix("evidence_").map(words))

    late = "Dashed days are provisional: people may still report symptoms at their next visit."
    share = read("from results.symptom_share where region = 'all' order by date")
    return Section(
        "Symptoms and evidence",
        "Many people who test positive report no symptoms, and some positive results are weak.",
        [
            curves("Testing positive, with and without symptoms", late, outcomes("symptoms")),
            curves("The share of positives who reported symptoms", late, share),
            curves(
                "Testing positive, by strength of evidence",
                "High evidence means that the test found two or three genes.",
                outcomes("evidence"),
            ),
        ],
    )
