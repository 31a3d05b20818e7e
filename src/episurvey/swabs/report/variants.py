"""The report on variants."""

from typing import Any

import pandas as pd

from episurvey.report.charts import curves
from episurvey.report.parts import (
    Figure,
    Section,
    Table,
    chance,
    day,
)
from episurvey.report.source import PLACE, Source
from episurvey.text import percent

_LATEST = """
    from results.variant_summary as latest
    left join (from results.variant_advantage where method = 'constant') as gain
        on latest.variant = gain.variant and latest.pathogen is not distinct from gain.pathogen
    select latest.*, reference, estimate, lower, upper
    where region = 'all' order by latest.pathogen, share desc
"""


def points(read: Source) -> list[str]:
    if not read.has("variant_summary"):
        return []
    latest = read(_LATEST).fillna({"is_masked": False})  # null for a pathogen with no curve
    rising = latest.query("is_masked or (probability_increasing >= 0.99 and share < 0.95)")
    return [
        f"The variant {row.variant}{_of(row.pathogen)} is "
        + ("rising, though the total is not" if row.is_masked else "gaining")
        + f": it is {percent(row.share)} of positives{_half(row)}."
        for row in rising.itertuples()
    ]


def _half(row: Any) -> str:
    if pd.isna(row.half_date):
        return ""
    return (
        f", and {'passed' if row.half_date <= row.date else 'may pass'} half around "
        f"{day(row.half_date)}"
    )


def _of(pathogen: object) -> str:
    return f" of {pathogen}" if isinstance(pathogen, str) and pathogen else ""


def _row(row: Any) -> tuple[str, ...]:
    advantage = ""
    if pd.notna(row.estimate):
        advantage = f"{row.estimate:+.3f} ({row.lower:+.3f} to {row.upper:+.3f}) on {row.reference}"
    half = "" if pd.isna(row.half_date) else day(row.half_date)
    return row.variant, percent(row.share), chance(row.probability_increasing), advantage, half


def sections(read: Source) -> list[Section]:
    if not read.has("variant_share"):
        return []
    select = (
        f"select * replace (coalesce(pathogen, '') as pathogen), variant as series, {PLACE} as "
        "panel"
    )
    shares, levels = (
        read(f"{select} from results.variant_{name} order by panel, variant, date")
        for name in ("share", "positivity")
    )
    latest, made = read(_LATEST), []
    for name, of_pathogen in shares.groupby("pathogen"):
        is_whole = of_pathogen["region"] == "all"
        rows = [_row(row) for row in latest[latest["pathogen"].fillna("") == name].itertuples()]
        items: list[Figure | Table] = [
            curves("Each variant's share of positives", "", of_pathogen[is_whole]),
            curves(
                "Testing positive, by variant",
                "",
                levels.query("pathogen == @name and region == 'all'"),
            ),
            Table(
                f"On {day(of_pathogen['date'].max())}",
                ("Variant", "Share", "Chance that it is gaining", "Advantage a day", "Passes half"),
                rows,
                "The advantage is the average over the period, in log odds. A later date assumes "
                "that today's holds.",
            ),
            curves("Shares by region", "", of_pathogen[~is_whole]),
        ]
        lead = "From the positive swabs whose variant is known. Rare lineages are pooled as other."
        made.append(Section(f"Variants{_of(name)}", lead, items))
    return made
