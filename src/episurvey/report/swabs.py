"""The report's sections on the swab survey."""

import json
from datetime import date

import pandas as pd

from episurvey.report.charts import PER_100K, RATIO, curves, forest, heat
from episurvey.report.parts import (
    Figure,
    Panel,
    Section,
    Table,
    between,
    day,
    place,
    roughly,
    words,
)
from episurvey.report.source import BY_AGE, IN_100K, NATIONAL, PLACE, Source
from episurvey.report.summary import chance
from episurvey.text import percent

_HEADLINE = "from results.positivity where analysis in (select analysis from results.headline)"
_FACTORS = {
    "n_children": "Children in household",
    "lives_with_17_24": "Lives with someone aged 17-24",
    "ethnicity_white_other": "Ethnicity, in two groups",
    "contact_carehome": "Care-home contact",
    "contact_hospital": "Hospital contact",
}
_WEEKS = "Dots are unweighted weekly shares, where there are 100 swabs and no small count."


def positivity(read: Source) -> Section:
    daily = read(
        f"select *, {PLACE} as panel {_HEADLINE} and age_group = 'all' order by panel, date"
    )
    weekly = read(f"""
        select {PLACE} as panel, observed as estimate,
            least(week_start + 3, (select max(date) from results.headline)) as date
        from results.observed_weekly
        where age_group = 'all' and observed is not null and n_tested >= 100
    """)
    whole = daily["region"] == "all"
    rows = [
        (
            place(row.region),
            percent(row.estimate),
            between(row),
            f"1 in {roughly(row.one_in)}",
            roughly(row.people),
            words(row.trend)
            + (
                ""
                if pd.isna(row.probability_increasing)
                else f" ({chance(row.probability_increasing)})"
            ),
        )
        for row in read(
            "from results.headline order by region != 'all', estimate desc"
        ).itertuples()
    ]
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


def ages(read: Source) -> Section:
    daily = read(
        f"select *, 'Aged ' || age_group as panel {_HEADLINE} and age_group != 'all' "
        f"order by {BY_AGE}, date"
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
            Panel(region, heat(own.drop(columns="region"), top))
            for region, own in surface.groupby("region")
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


def risks(read: Source) -> Section:
    effects = read("""
        select factor, level, estimate, lower_clustered as lower, upper_clustered as upper,
            max(if(is_reference, level, null)) over (partition by factor) as reference
        from results.risk_factors where model = 'model_1' qualify not is_reference
        order by factor, level
    """)
    labels = [
        f"{_factor(row.factor)}: {row.level.replace('_', ' ')}" for row in effects.itertuples()
    ]
    references = "; ".join(
        dict.fromkeys(
            f"{_factor(row.factor).lower()} {row.reference.replace('_', ' ')}"
            for row in effects.itertuples()
        )
    )
    trends = read(f"from results.risk_trends order by factor, {BY_AGE}, age_group, level, date")
    trends = trends.assign(panel="Aged " + trends["age_group"], series=trends["level"].map(words))
    return Section(
        "Who is most at risk",
        "How exposure differs between groups. These are associations, and need not be causes.",
        [
            Figure(
                f"Relative exposure at ages 16 to 74{_risk_window(read)}",
                "A value of 2 is twice the exposure of the reference group, other things equal. "
                f"Bars allow for clustering in households. The references are: {references}.",
                [Panel("", forest(effects.assign(label=labels)))] if labels else [],
            ),
            *(
                curves(f"Testing positive: {_factor(factor).lower()}", "", own)
                for factor, own in trends.groupby("factor")
            ),
        ],
    )


def incidence(read: Source) -> Section:
    daily = read(f"""
        select date, {PLACE} as panel, region, provisional, {IN_100K}
        from results.incidence where age_group = 'all' order by panel, date
    """)
    r = read(f"""
        select *, {PLACE} as panel,
            if(source = 'app', 'From the symptom app', 'From swabs') as series
        from results.reproduction_number order by source desc, panel, date
    """)
    whole = r[r["region"] == "all"]
    late = "Dashed days are provisional: swabs have yet to find most of those infections."
    return Section(
        "New infections and R",
        "New infections are traced back from the swabs, by the day of infection. "
        "R is the number of people that each case infects: above 1 the epidemic grows.",
        [
            curves(
                "New infections a day, for each 100,000 people",
                late,
                daily[daily["region"] == "all"],
                PER_100K,
            ),
            curves(
                "New infections by region",
                "A day, for each 100,000 people.",
                daily[daily["region"] != "all"],
                PER_100K,
            ),
            curves(
                "The reproduction number, R",
                "",
                whole.assign(panel=whole["series"], series=""),
                RATIO,
                reference=1,
                same_scale=False,
            ),
            curves(
                "R by region, from swabs",
                "",
                r[(r["region"] != "all") & (r["source"] == "swabs")],
                RATIO,
                reference=1,
            ),
        ],
    )


def _risk_window(read: Source) -> str:
    latest = read("select settings from results.releases order by release desc")["settings"][0]
    window = json.loads(latest)["swabs"]["risk_factors"]
    return "".join(
        f", {word} {day(date.fromisoformat(window[key]))}"
        for word, key in (("from", "start_date"), ("up to", "end_date"))
        if window[key]
    )


def _factor(name: str) -> str:
    return _FACTORS.get(name, words(name))
