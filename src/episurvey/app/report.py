"""What the symptom app adds to the report."""

from episurvey.report.charts import PER_100K, curves
from episurvey.report.maps import area_map, tile_map
from episurvey.report.methods import Stored
from episurvey.report.parts import (
    PROTECTED,
    Contribution,
    Figure,
    Panel,
    Section,
    Table,
    day,
    roughly,
)
from episurvey.report.source import IN_100K, PLACE, Source


def _section(read: Source) -> Section:
    daily = read(
        f"select date, region, {PLACE} as panel, {IN_100K} from results.app_incidence "
        "order by panel, date"
    )
    whole = daily["region"] == "all"
    last = daily[~whole & (daily["date"] == daily["date"].max())].rename(columns={"region": "area"})
    areas = read("""
        select area_name as area, area as code, region, cases_per_100k as estimate, lower, upper
        from results.app_hotspots where rank is not null
            and date = (select max(date) from results.app_hotspots)
        order by rank, area
    """)
    maps = (
        [Panel("", tile_map(last[["area", "estimate", "lower", "upper"]]))]
        if last["estimate"].notna().any()
        else []
    )
    if read.map_file and len(areas):
        maps = [Panel("", area_map(areas, read.map_file))]
    return Section(
        "The symptom app",
        "New cases with symptoms, from app users who fell ill and were invited to a test. "
        "The users are volunteers, and each figure averages the days before it. " + PROTECTED,
        [
            curves("New cases a day, for each 100,000 people", "", daily[whole], PER_100K),
            Figure(
                "Where new cases are highest",
                "A day, for each 100,000 people, in the latest period.",
                maps,
            ),
            Table(
                "The ten highest local areas",
                ("Area", "Region", "Cases per 100,000", "95% interval"),
                [
                    (
                        row.area,
                        row.region,
                        f"{row.estimate:,.0f}",
                        f"{row.lower:,.0f} to {row.upper:,.0f}",
                    )
                    for row in areas.head(10).itertuples()
                ],
                "Where intervals overlap, the order is uncertain.",
            ),
            curves(
                "People with symptoms who have not yet recovered",
                "",
                read("from results.app_prevalence where region = 'all' order by date"),
            ),
        ],
    )


def _points(read: Source) -> list[str]:
    latest = read(
        "from results.app_incidence where region = 'all' and cases is not null "
        "order by date desc limit 1"
    )
    return [
        f"The symptom app suggests about {roughly(row.cases)} new cases with symptoms a day in the "
        f"period to {day(row.date)}."
        for row in latest.itertuples()
    ]


def _methods(read: Source, settings: Stored) -> str:
    if not read.has_rows("app_incidence"):
        return ""
    return (
        "The app's incidence is the share of its users who became newly sick, times the share of "
        f"those invited who tested positive, over {settings['app']['window_days']} days (COVID "
        "Symptom Study, 2020). Its intervals are of sampling error, and do not allow for who "
        "chooses to use it."
    )


REPORT = Contribution(points={30: _points}, sections={60: _section}, methods=_methods)
