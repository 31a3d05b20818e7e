"""The opening of the report: the swabs' latest findings in plain words."""

import pandas as pd

from episurvey.report.parts import between, chance, day, roughly
from episurvey.report.source import NATIONAL, Source
from episurvey.swabs.report.queries import LATEST_BY_REGION
from episurvey.text import percent

TRENDS = {
    "increasing": "is rising",
    "probably increasing": "is probably rising",
    "probably decreasing": "is probably falling",
    "decreasing": "is falling",
}


def headline(read: Source) -> list[str]:
    table = read(LATEST_BY_REGION)
    if table.empty:
        return []
    whole, *regions = table.itertuples()
    trend = TRENDS.get(whole.trend)
    name = getattr(whole, "pathogen", None)
    of = f" for {name}" if isinstance(name, str) else ""
    points = [
        f"About 1 in {roughly(whole.one_in)} people would have tested positive{of} on "
        + day(whole.date)
        + (f", and the number {trend}." if trend else "."),
        f"That is {percent(whole.estimate)} of those swabbed (95% interval {between(whole)})."
        if pd.isna(whole.people)
        else f"That is {percent(whole.estimate)} of the population, or {roughly(whole.people)} "
        f"people (95% interval {roughly(whole.people_lower)} to {roughly(whole.people_upper)}).",
    ]
    if table["probability_increasing"].notna().all():
        unclear = "" if trend else "It is not clear which way it is moving. "
        points.append(
            f"{unclear}The probability that it is rising is {chance(whole.probability_increasing)}."
        )
    if len(regions) > 1:
        high, low = regions[0], regions[-1]
        overlap = ", though their intervals overlap" if high.lower <= low.upper else ""
        points.append(
            f"The highest regional estimate is for {high.region} (1 in {roughly(high.one_in)}) and "
            f"the lowest for {low.region} (1 in {roughly(low.one_in)}){overlap}."
        )
    return points


def incidence(read: Source) -> list[str]:
    latest = read(f"""
        select date, infections, incidence.estimate as share, r.estimate, r.lower, r.upper
        from results.incidence inner join results.reproduction_number as r using (date, region)
        where {NATIONAL} and source = 'swabs' and not r.provisional order by date desc limit 1
    """)
    return [
        f"On {day(row.date)}, the last day that swabs can speak for, about "
        + (f"1 in {roughly(1 / row.share)}" if pd.isna(row.infections) else roughly(row.infections))
        + f" people were newly infected, and R was {row.estimate:.1f} "
        f"({row.lower:.1f} to {row.upper:.1f})."
        for row in latest.itertuples()
    ]
