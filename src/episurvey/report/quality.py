"""The report's section on how far the estimates can be trusted."""

from collections.abc import Callable, Sequence

import pandas as pd

from episurvey.report.parts import Figure, Section, Table, words
from episurvey.report.source import Source


def quality(read: Source, checks: Sequence[Callable[[Source], Figure | Table]]) -> Section:
    """The sources' own checks come first."""
    items = [check(read) for check in (*checks, _inputs, _warnings, _fits)]
    return Section("How far to trust this", "Checks on the sample, the data and the models.", items)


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
    table["min_tail_ess"] = table.get("min_tail_ess", table["min_ess"])  # older releases lack it
    table["engine"] = table.get("engine", "nuts")
    rows = [
        (
            row.fit,
            row.engine if pd.notna(row.engine) else "",
            "Yes" if row.converged else "NO",
            f"{row.max_rhat:.3f}",
            f"{min(row.min_ess, row.min_tail_ess):,.0f}",
            f"{row.design_effect:.2f}",
        )
        for row in table.itertuples()
    ]
    title = f"Model fits: {table['converged'].sum()} of {len(table)} converged"
    return Table(
        title,
        ("Fit", "Engine", "Converged", "R-hat", "Effective draws", "Design effect"),
        rows,
        folded=table["converged"].all(),
    )
