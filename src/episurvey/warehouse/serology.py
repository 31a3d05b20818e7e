"""Serology tables into the statistics, and back."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.fits.job import Job
from episurvey.serology.adjust import adjusted_prevalence
from episurvey.serology.mrp import fit_mrp
from episurvey.serology.odds import odds_ratios
from episurvey.serology.sample import FACTORS, Sample
from episurvey.serology.weighted import weighted_prevalence
from episurvey.settings import Settings
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.stats.proportions import clopper_pearson
from episurvey.stats.summary import QUANTILES
from episurvey.warehouse.arrays import grid, with_columns
from episurvey.warehouse.fits import sampling_of

_ODDS_FACTORS = ("ethnicity", "region", "age_group")


def with_exact_limits(table: pa.Table, successes: str, trials: str) -> pa.Table:
    counts = (table[name].cast(pa.float64()).to_numpy() for name in (successes, trials))
    lower, upper = clopper_pearson(*counts)
    return with_columns(table, {"observed_lower": lower, "observed_upper": upper})


def adjusted_table(groups: DuckDBPyRelation, assays: DuckDBPyRelation) -> pa.Table:
    table, accuracies, adjust = (
        groups.to_arrow_table(),
        _accuracies(assays),
        cache(adjusted_prevalence),
    )
    rows = [
        adjust(row["n_positive"], row["n_tested"], accuracies[row["assay"]])
        for row in table.to_pylist()
    ]
    table = with_exact_limits(table, "n_positive", "n_tested")
    return with_columns(table, {name: [row[name] for row in rows] for name in QUANTILES})


def weighted_table(cells: DuckDBPyRelation) -> pa.Table:
    rows = []
    for name, _, sample in _samples(cells):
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


def mrp_jobs(
    settings: Settings, cells: DuckDBPyRelation, assays: DuckDBPyRelation
) -> Iterator[Job]:
    accuracies = _accuracies(assays)
    for name, assay, sample in _samples(cells):
        yield Job(name, "serology_mrp", fit_mrp, (sample, accuracies[assay], sampling_of(settings)))


def odds_table(cells: DuckDBPyRelation) -> pa.Table:
    rows = []
    for (collection, assay), own in cells.order("all").df().groupby(["collection", "assay"]):
        references = {factor: own[f"reference_{factor}"].iloc[0] for factor in _ODDS_FACTORS}
        key = {"collection": collection, "assay": assay}
        rows += [key | row for row in odds_ratios(own, references)]
    schema = {
        **dict.fromkeys(["collection", "assay", "factor", "level", "note"], pa.string()),
        **dict.fromkeys([*QUANTILES, "n_tested", "n_positive"], pa.float64()),
        "is_reference": pa.bool_(),
    }
    return pa.Table.from_pylist(rows, pa.schema(schema))


def _accuracies(assays: DuckDBPyRelation) -> Mapping[str, Accuracy]:
    panels: dict[str, Any] = {}
    for assay, measure, *panel in assays.select("assay, measure, n_right, n_wrong").fetchall():
        panels.setdefault(assay, {})[measure] = Beta.from_panel(*panel)
    return {assay: Accuracy(**own) for assay, own in panels.items() if len(own) == 2}


def _samples(cells: DuckDBPyRelation) -> Iterator[tuple[str, str, Sample]]:
    for (name, assay), own in cells.df().groupby(["fit", "assay"]):
        levels = {factor: tuple(sorted(own[factor].unique())) for factor in FACTORS}
        counts = (grid(own, levels, column) for column in ("population", "n_tested", "n_positive"))
        yield name, assay, Sample(tuple(levels.values()), *counts)
