"""The report's sections on serology, the symptom app, and the sources together."""

import pandas as pd

from episurvey.report.charts import PER_100K, PERCENT, curves, forest
from episurvey.report.maps import area_map, tile_map
from episurvey.report.parts import Figure, Panel, Section, Table, between, day, words
from episurvey.report.source import BY_AGE, IN_100K, PLACE, Source
from episurvey.text import percent

_SERIES = "replace(collection, '_', ' ') || ' (' || assay || ')'"
_COMPARISONS = {
    "prevalence": "Infected now",
    "incidence": "Newly infected, a day",
    "ever_infected": "Ever infected",
}


def serology(read: Source) -> Section:
    regional = read(f"""
        select *, {PLACE} as panel, {_SERIES} as series,
            start_date + cast((end_date - start_date) // 2 as int) as date
        from results.seroprevalence
        -- A region's one or two points make no trend, where the whole collection has them too.
        qualify region = 'all'
            or count(*) filter (region = 'all') over (partition by series) not in (1, 2)
        order by series, region != 'all', region, date
    """)
    latest = read(f"""
        select *, {_SERIES} as series,
            case when age_group != 'all' then 'Aged ' || age_group
                when sex != 'all' then upper(sex[1]) || sex[2:] else {PLACE} end as label
        from results.seroprevalence_weighted where method = 'mrp'
        qualify end_date = max(end_date) over (partition by collection, assay)
            and start_date = max(start_date) over (partition by collection, assay, end_date)
        order by series, sex != 'all', age_group != 'all', region != 'all', {BY_AGE}, label
    """)
    odds = read(f"""
        select *, {_SERIES} as series,
            upper(factor[1]) || replace(factor[2:], '_', ' ') || ': ' || level as label
        from results.serology_odds_ratios where estimate is not null order by series, factor, level
    """)
    accuracy = read("""
        from results.assay_accuracy semi join results.seroprevalence using (assay)
        where since_onset = 'all' and estimate is not null order by all
    """)
    return Section(
        "Antibodies",
        "The share of people with antibodies, which shows past infection. Estimates allow for the "
        "test's errors. Bars are 95% intervals.",
        [
            Figure(
                "The latest estimates, weighted to the population",
                "",
                [
                    Panel(
                        f"{words(name)}, to {day(own['end_date'].iloc[0])}",
                        forest(own, PERCENT, ratios=False),
                    )
                    for name, own in latest.groupby("series")
                ],
            ),
            *(
                curves(f"Over time: {name}", "Not weighted to the population.", own)
                for name, own in regional.groupby("series")
                if len(own) > 1
            ),
            Table(
                "Single samplings",
                ("Collection", "Region", "Period to", "Estimate", "95% interval"),
                [
                    (
                        words(row.series),
                        row.panel,
                        day(row.end_date),
                        percent(row.estimate),
                        between(row),
                    )
                    for row in regional.drop_duplicates("series", keep=False).itertuples()
                ],
            ),
            Figure(
                "Odds of a positive result",
                "Each level is compared with the one that has no bar, other things equal.",
                [Panel(words(name), forest(own)) for name, own in odds.groupby("series")],
            ),
            Table(
                "The tests' accuracy",
                ("Assay", "Measure", "Estimate", "95% interval"),
                [
                    (row.assay, words(row.measure), percent(row.estimate), between(row))
                    for row in accuracy.itertuples()
                ],
            ),
        ],
    )


def app(read: Source) -> Section:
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
        "The users are volunteers, and each figure averages the days before it.",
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


def together(read: Source) -> Section:
    table = read(
        "from results.source_comparison where region = 'all' "
        "order by source != 'swabs', source, date"
    )
    table = table.assign(series=table["source"].map(words))
    figures = []
    for comparison, title in _COMPARISONS.items():
        own = table[table["comparison"] == comparison]
        if own["measures"].nunique() > 1:
            figures.append(curves(title, _what_each_measures(own), own))
    return Section(
        "The sources side by side",
        "They measure different things, so compare their shapes more than their levels.",
        figures,
    )


def _what_each_measures(table: pd.DataFrame) -> str:
    sources = table.drop_duplicates("measures")
    return " ".join(
        f"{row.series.split(':')[0]}: {row.measures[0].lower()}{row.measures[1:]}"
        for row in sources.itertuples()
    )
