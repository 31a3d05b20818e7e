"""The report's section on how far the estimates can be trusted."""

import pandas as pd

from episurvey.report.charts import COLOURS, PERCENT, chart, curves, data, number, tips
from episurvey.report.parts import Figure, Panel, Section, Table, words
from episurvey.report.source import BY_AGE, NATIONAL, Source
from episurvey.text import percent


def quality(read: Source) -> Section:
    items = [
        check(read) for check in (_sample, _sensitivity, _revisions, _inputs, _warnings, _fits)
    ]
    return Section("How far to trust this", "Checks on the sample, the data and the models.", items)


def _sample(read: Source) -> Figure:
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
        Panel(name, chart(20 * len(own), data=data(own), encoding=encoding, layer=layers))
        for name, own in table.groupby("panel")
    ]
    legend = [("Share of swabs", COLOURS[5]), ("Share of the population", "black")]
    return Figure("Who was swabbed", "The estimates correct for these differences.", panels, legend)


def _sensitivity(read: Source) -> Table:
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


def _revisions(read: Source) -> Figure | Table:
    table = read(f"""
        from results.revisions
        where table_name = 'positivity' and {NATIONAL}
            and analysis in (select analysis from results.headline)
            and release = (select max(release) from results.releases)
        order by date
    """)
    if table.empty:
        return Figure("", "", [])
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


def _inputs(read: Source) -> Table:
    table = read("from quality.input_summary where n_read is distinct from 0 order by input")
    rows = [
        (words(name), *("hidden" if pd.isna(count) else f"{count:,.0f}" for count in counts))
        for name, *counts in table.itertuples(index=False)
    ]
    caption = (
        "Excluded rows are valid but out of scope, such as void swabs. Rejected rows are faulty."
    )
    return Table("The data", ("Input", "Rows read", "Used", "Excluded", "Rejected"), rows, caption)


def _warnings(read: Source) -> Table:
    table = read("""
        select suite as input, description as finding from quality.expectations where not success
        union
        select coalesce(input, 'study'), finding from quality.findings
        where severity = 'warning' and finding not in (select expectation from quality.expectations)
        order by all
    """)
    rows = [(words(row.input), words(row.finding)) for row in table.itertuples()]
    return Table(
        "Warnings", ("Input", "Warning"), rows, "The team that runs the study has the details."
    )


def _fits(read: Source) -> Table:
    table = read("from results.fit_diagnostics order by converged, fit")
    rows = [
        (
            row.fit,
            "Yes" if row.converged else "NO",
            f"{row.max_rhat:.3f}",
            f"{row.min_ess:,.0f}",
            f"{row.design_effect:.2f}",
        )
        for row in table.itertuples()
    ]
    title = f"Model fits: {table['converged'].sum()} of {len(table)} converged"
    return Table(
        title,
        ("Fit", "Converged", "R-hat", "Effective draws", "Design effect"),
        rows,
        folded=table["converged"].all(),
    )
