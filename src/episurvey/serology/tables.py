"""Serology tables into the statistics, and back."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.serology.odds import odds_ratios
from episurvey.serology.sample import FACTORS, Sample
from episurvey.serology.weighted import weighted_prevalence
from episurvey.stats.adjust import adjusted_prevalence
from episurvey.stats.design_based import COLUMNS, design_rows
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.stats.proportions import clopper_pearson
from episurvey.stats.summary import QUANTILES
from episurvey.tables import grid, with_columns

_ODDS_FACTORS = ("ethnicity", "region", "age_group")


def with_exact_limits(table: pa.Table, successes: str, trials: str) -> pa.Table:
    counts = (table[name].cast(pa.float64()).to_numpy() for name in (successes, trials))
    lower, upper = clopper_pearson(*counts)
    return with_columns(table, {"observed_lower": lower, "observed_upper": upper})


def adjusted_table(groups: DuckDBPyRelation, assays: DuckDBPyRelation) -> pa.Table:
    table, accuracies = groups.to_arrow_table(), accuracies_of(assays)
    adjust = cache(adjusted_prevalence)
    rows = [
        adjust(row["n_positive"], row["n_tested"], accuracies[row["assay"]])
        for row in table.to_pylist()
    ]
    table = with_exact_limits(table, "n_positive", "n_tested")
    return with_columns(table, {name: [row[name] for row in rows] for name in QUANTILES})


def weighted_table(cells: DuckDBPyRelation) -> pa.Table:
    rows = []
    for name, sample in _samples(cells):
        columns = {"fit": name, **sample.margins()[0], **weighted_prevalence(sample)}
        rows += pd.DataFrame(columns).to_dict("records")
    figures = [
        *QUANTILES,
        "standard_error",
        "n_tested",
        "n_positive",
        "n_empty_cells",
        "population_covered",
    ]
    schema = dict.fromkeys(["fit", *FACTORS], pa.string()) | dict.fromkeys(figures, pa.float64())
    return pa.Table.from_pylist(rows, pa.schema(schema))


def design_table(cells: DuckDBPyRelation, assays: DuckDBPyRelation) -> pa.Table:
    accuracies = accuracies_of(assays)
    rows = [
        {"fit": name, **row}
        for (name, assay), window in cells.order("all").df().groupby(["fit", "assay"])
        for row in design_rows(window, accuracies[assay])
    ]
    return pa.Table.from_pylist(rows, pa.schema({"fit": pa.string(), **COLUMNS}))


def odds_table(cells: DuckDBPyRelation) -> pa.Table:
    rows = []
    for (collection, assay), series in cells.order("all").df().groupby(["collection", "assay"]):
        references = {factor: series[f"reference_{factor}"].iloc[0] for factor in _ODDS_FACTORS}
        key = {"collection": collection, "assay": assay}
        rows += [key | row for row in odds_ratios(series, references)]
    schema = {
        **dict.fromkeys(["collection", "assay", "factor", "level", "note"], pa.string()),
        **dict.fromkeys([*QUANTILES, "n_tested", "n_positive"], pa.float64()),
        "is_reference": pa.bool_(),
    }
    return pa.Table.from_pylist(rows, pa.schema(schema))


def accuracies_of(assays: DuckDBPyRelation) -> Mapping[str, Accuracy]:
    """By assay, for those with both a sensitivity and a specificity."""
    panels: dict[str, Any] = {}
    for assay, measure, *panel in assays.select("assay, measure, n_right, n_wrong").fetchall():
        panels.setdefault(assay, {})[measure] = Beta.from_panel(*panel)
    return {assay: Accuracy(**measures) for assay, measures in panels.items() if len(measures) == 2}


def _samples(cells: DuckDBPyRelation) -> Iterator[tuple[str, Sample]]:
    for (name, _), window in cells.df().groupby(["fit", "assay"]):
        levels = {factor: tuple(sorted(window[factor].unique())) for factor in FACTORS}
        counts = (
            grid(window, levels, column) for column in ("population", "n_tested", "n_positive")
        )
        yield name, Sample(tuple(levels.values()), *counts)
