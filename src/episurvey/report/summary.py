"""The opening of the report: the latest findings in plain words."""

from episurvey.report.parts import between, day, roughly
from episurvey.report.source import NATIONAL, Source
from episurvey.text import percent

_WHOM = {True: "people of the sampled ages", False: "those sampled"}
_TRENDS = {
    "increasing": "is rising",
    "probably increasing": "is probably rising",
    "probably decreasing": "is probably falling",
    "decreasing": "is falling",
}


def chance(probability: float) -> str:
    """Rounded towards a half, so that it never seems to pass a threshold that it falls short of."""
    if not 0.01 <= probability <= 0.99:
        return "over 99%" if probability > 0.5 else "under 1%"
    return f"{50 + int(round(100 * probability - 50, 6))}%"


def key_points(read: Source) -> list[str]:
    """The first is the headline."""
    return [*_swabs(read), *_incidence(read), *_app(read), *_serology(read)]


def _swabs(read: Source) -> list[str]:
    table = read("from results.headline order by region != 'all', estimate desc")
    if table.empty:
        return []
    whole, *regions = table.itertuples()
    trend = _TRENDS.get(whole.trend)
    points = [
        f"About 1 in {roughly(whole.one_in)} people would have tested positive on {day(whole.date)}"
        + (f", and the number {trend}." if trend else "."),
        f"That is {percent(whole.estimate)} of the population, or {roughly(whole.people)} people "
        f"(95% interval {roughly(whole.people_lower)} to {roughly(whole.people_upper)}).",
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


def _incidence(read: Source) -> list[str]:
    latest = read(f"""
        select date, infections, r.estimate, r.lower, r.upper
        from results.incidence inner join results.reproduction_number as r using (date, region)
        where {NATIONAL} and source = 'swabs' and not r.provisional order by date desc limit 1
    """)
    return [
        f"On {day(row.date)}, the last day that swabs can speak for, about "
        f"{roughly(row.infections)} people were newly infected, and R was {row.estimate:.1f} "
        f"({row.lower:.1f} to {row.upper:.1f})."
        for row in latest.itertuples()
    ]


def _app(read: Source) -> list[str]:
    latest = read(
        "from results.app_incidence where region = 'all' and cases is not null "
        "order by date desc limit 1"
    )
    return [
        f"The symptom app suggests about {roughly(row.cases)} new cases with symptoms a day in the "
        f"period to {day(row.date)}."
        for row in latest.itertuples()
    ]


def _serology(read: Source) -> list[str]:
    latest = read(f"""
        from (
            select *, true as weighted from results.seroprevalence_weighted
            where method = 'mrp' and {NATIONAL} and sex = 'all'
            union all by name
            select *, false as weighted from results.seroprevalence where region = 'all'
        )
        window best_first as (partition by collection order by weighted desc, end_date desc, assay)
        qualify row_number() over best_first = 1 and weighted = max(weighted) over ()
        order by end_date desc, collection limit 3
    """)
    return [
        f"About {percent(row.estimate)} of {_WHOM[row.weighted]} "
        f"had antibodies in the period to {day(row.end_date)} ({between(row)}"
        + (")." if row.collection == "all" else f"; from {row.collection.replace('_', ' ')}).")
        for row in latest.itertuples()
    ]
