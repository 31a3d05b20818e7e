"""What serology adds to the report."""

from collections.abc import Iterator

import pandas as pd

from episurvey.report.charts import PERCENT, curves, forest
from episurvey.report.designs import IN_ORDER, LABEL, ONE_WAY, side_by_side
from episurvey.report.local import local_items
from episurvey.report.methods import Stored, listed
from episurvey.report.parts import (
    NO_SECTION,
    PROTECTED,
    Contribution,
    Figure,
    Panel,
    Section,
    Table,
    between,
    day,
    words,
)
from episurvey.report.source import NATIONAL, PLACE, Source
from episurvey.serology import further_report
from episurvey.serology.further_report import SERIES
from episurvey.text import percent

_FACTOR_LABEL = "upper(factor[1]) || replace(factor[2:], '_', ' ') || ': ' || level as label"
_WHOM = {True: "people of the sampled ages", False: "those sampled"}
_FURTHER_METHODS = {
    "seroprevalence_trend": "The trend is a multilevel regression with a smooth of time.",
    "local_seroprevalence": "Local areas have BYM2 effects (Riebler et al., 2016).",
    "assay_mixture": "Antibody levels are fitted by a mixture of two normals, on the log scale.",
    "force_of_infection": "The force of infection is from catalytic models of seropositivity by "
    "age, compared by their predictions of ages that are left out.",
}


def _section(read: Source) -> Section:
    return Section(
        "Antibodies",
        "The share of people with antibodies, which shows past infection. Estimates allow for the "
        "test's errors. Bars are 95% intervals. " + PROTECTED,
        [*_weighted(read), *_unweighted(read), _odds_ratios(read), _accuracy(read)],
    )


def _weighted(read: Source) -> Iterator[Figure]:
    """Each series' latest period, beside its design-based estimates where it has them."""
    latest = read(f"""
        select *, {SERIES} as series, {LABEL}
        from results.seroprevalence_weighted
        where method != 'weighted' and estimate is not null and {ONE_WAY}
        qualify end_date = max(end_date) over (partition by collection, assay)
            and start_date = max(start_date) over (partition by collection, assay, end_date)
        order by series, {IN_ORDER}
    """)
    designed = latest[latest["series"].isin(latest.loc[latest["method"] == "design", "series"])]
    latest = latest.drop(designed.index).query("method == 'mrp'")
    if read.has("seroprevalence_weighted_by_group"):
        groups = read(f"""
            select *, {SERIES} as series, {_FACTOR_LABEL}
            from results.seroprevalence_weighted_by_group where estimate is not null order by all
        """)
        latest = pd.concat([latest, groups[groups["fit"].isin(latest["fit"])]])
    for name, rows in designed.groupby("series"):
        yield side_by_side(f"By group: {name}", rows)
    panels = [
        Panel(
            f"{words(name)}, to {day(rows['end_date'].iloc[0])}",
            forest(rows, PERCENT, ratios=False),
        )
        for name, rows in latest.groupby("series")
    ]
    yield Figure("The latest estimates, weighted to the population", "", panels)


def _unweighted(read: Source) -> Iterator[Figure | Table]:
    """A chart for each series of several samplings, and one table for the rest."""
    regional = read(f"""
        select *, {PLACE} as panel, {SERIES} as series,
            start_date + cast((end_date - start_date) // 2 as int) as date
        from results.seroprevalence where estimate is not null
        -- A region's one or two points make no trend, where the whole collection has them too.
        qualify region = 'all'
            or count(*) filter (region = 'all') over (partition by series) not in (1, 2)
        order by series, region != 'all', region, date
    """)
    for name, rows in regional.groupby("series"):
        if len(rows) > 1:
            yield curves(f"Over time: {name}", "Not weighted to the population.", rows)
    single = [
        (words(row.series), row.panel, day(row.end_date), percent(row.estimate), between(row))
        for row in regional.drop_duplicates("series", keep=False).itertuples()
    ]
    header = "Collection", "Region", "Period to", "Estimate", "95% interval"
    yield Table("Single samplings", header, single)


def _odds_ratios(read: Source) -> Figure:
    odds = read(f"""
        select *, {SERIES} as series, {_FACTOR_LABEL}
        from results.serology_odds_ratios where estimate is not null order by series, factor, level
    """)
    return Figure(
        "Odds of a positive result",
        "Each level is compared with the one that has no bar, other things equal.",
        [Panel(words(name), forest(rows)) for name, rows in odds.groupby("series")],
    )


def _accuracy(read: Source) -> Table:
    accuracy = read("""
        from results.assay_accuracy semi join results.seroprevalence using (assay)
        where since_onset = 'all' and estimate is not null order by all
    """)
    rows = [
        (row.assay, words(row.measure), percent(row.estimate), between(row))
        for row in accuracy.itertuples()
    ]
    return Table("The tests' accuracy", ("Assay", "Measure", "Estimate", "95% interval"), rows)


def _points(read: Source) -> list[str]:
    latest = read(f"""
        from (
            select *, true as weighted from results.seroprevalence_weighted
            where method in ('mrp', 'design_adjusted') and {NATIONAL} and sex = 'all'
            union all by name
            select *, false as weighted from results.seroprevalence where region = 'all'
        )
        where estimate is not null
        window best_first as (
            partition by collection order by weighted desc, end_date desc, method, assay
        )
        qualify row_number() over best_first = 1 and weighted = max(weighted) over ()
        order by end_date desc, collection limit 3
    """)
    return [
        f"About {percent(row.estimate)} of {_WHOM[row.weighted]} "
        f"had antibodies in the period to {day(row.end_date)} ({between(row)}"
        + (")." if row.collection == "all" else f"; from {row.collection.replace('_', ' ')}).")
        for row in latest.itertuples()
    ]


def _local(read: Source) -> Section:
    if not read.has("local_seroprevalence"):
        return NO_SECTION
    dated = f"select *, {SERIES} as series, end_date as date from results."
    whole = read(
        f"{dated}seroprevalence_weighted where method = 'mrp' and {NATIONAL} and sex = 'all'"
    )
    return Section(
        "Antibodies in local areas",
        "Each area's estimate draws on its neighbours and its region. Periods are dated by their "
        "end.",
        [
            item
            for name, areas in read(f"{dated}local_seroprevalence").groupby("series")
            for item in local_items(read, areas, whole[whole["series"] == name], f"By area: {name}")
        ],
    )


def _methods(read: Source, settings: Stored) -> str:
    assays = sorted(read("select distinct assay from results.seroprevalence")["assay"])
    if not assays:
        return ""
    panels = read("from results.assay_accuracy where since_onset = 'all' order by assay, measure")
    accuracy = "; for ".join(
        f"{assay}, " + listed(list(rows["measure"] + " is " + rows["estimate"].map(percent)))
        for assay, rows in panels.dropna(subset="estimate").groupby("assay")
        if assay in assays
    )
    sentences = [
        "Seroprevalence is adjusted for the assay's sensitivity and specificity, with their "
        f"uncertainty (Public Health England, 2020; Gelman and Carpenter, 2020). For {accuracy}."
        if accuracy
        else "Seroprevalence is the share of samples that tested positive."
    ]
    if read.has_rows("seroprevalence_weighted", "method = 'mrp'"):
        terms = settings["serology"].get("terms", [])
        sentences.append(
            "Estimates for the population are by multilevel logistic regression and "
            "poststratification" + (f", with further terms for {listed(terms)}." if terms else ".")
        )
    sentences += [sentence for table, sentence in _FURTHER_METHODS.items() if read.has_rows(table)]
    return " ".join(sentences)


REPORT = Contribution(
    points={40: _points},
    sections={50: _section, 52: further_report.sections, 55: _local},
    methods=_methods,
)
