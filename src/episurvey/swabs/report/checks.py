"""The report's checks on the sample, and on how far other models and new data move the curve."""

import pandas as pd

from episurvey.report.charts import COLOURS, PERCENT, chart, curves, data, number, tips
from episurvey.report.parts import NO_FIGURE, Figure, Panel, Table
from episurvey.report.source import BY_AGE, NATIONAL, Source
from episurvey.swabs.report.queries import IN_HEADLINE
from episurvey.text import percent


def sample(read: Source) -> Figure:
    table = read(f"""
        select if(region = 'all', 'Age group', 'Region') as panel,
            if(region = 'all', age_group, region) as label,
            sample_share as sample, population_share as population
        from results.representativeness
        where sex = 'all' and (region = 'all') != (age_group = 'all')
        order by panel, {BY_AGE}, label
    """)
    y = {
        "field": "label",
        "type": "nominal",
        "sort": None,
        "title": None,
        "axis": {"ticks": False, "domain": False, "labelPadding": 6},
    }
    axis = {"format": PERCENT, "tickCount": 4}
    layers = [
        {
            "mark": {"type": "bar", "color": COLOURS[5]},
            "encoding": {"x": number("sample", title=None, axis=axis)},
        },
        {
            "mark": {"type": "tick", "color": "black", "thickness": 2, "opacity": 1},
            "encoding": {"x": number("population")},
        },
    ]
    encoding = {"y": y, "tooltip": tips(PERCENT, "label", columns=["sample", "population"])}
    panels = [
        Panel(
            name,
            chart(
                20 * len(rows), _described(rows), data=data(rows), encoding=encoding, layer=layers
            ),
        )
        for name, rows in table.groupby("panel")
    ]
    legend = [("Share of swabs", COLOURS[5]), ("Share of the population", "black")]
    return Figure("Who was swabbed", "The estimates correct for these differences.", panels, legend)


def _described(levels: pd.DataFrame) -> str:
    return " ".join(
        f"{row.label}: {percent(row.sample)} of swabs, {percent(row.population)} of people."
        for row in levels.dropna(subset=["sample", "population"]).itertuples()
    )


def sensitivity(read: Source) -> Table:
    table = read(f"from results.sensitivity where {NATIONAL} order by baseline, analysis")
    rows = [
        (
            row.analysis,
            row.baseline,
            f"{100 * row.max_difference:.3f} points",
            f"{row.share_inside:.0%}",
        )
        for row in table.itertuples()
    ]
    return Table(
        "Other modelling choices",
        ("Variant", "Compared with", "Largest difference", "Days inside its interval"),
        rows,
    )


def revisions(read: Source) -> Figure:
    table = read(f"""
        from results.revisions
        where table_name = 'positivity' and {NATIONAL}
            and {IN_HEADLINE}
            and release = (select max(release) from results.releases)
        order by date
    """)
    if table.empty:
        return NO_FIGURE
    most = table.loc[table["change"].abs().idxmax()]
    both = pd.concat(
        [
            table.assign(series="This release"),
            table.assign(series="The last release", estimate=table["previous_estimate"]),
        ]
    )
    caption = (
        "New data moves earlier estimates. The largest change was "
        f"from {percent(most.previous_estimate)} to {percent(most.estimate)}."
    )
    return curves(
        "Revisions to the share testing positive",
        caption,
        both.assign(lower=both["estimate"], upper=both["estimate"]),
    )
