"""The fits of variants' shares: multinomial-logistic in time, with regional intercepts."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from episurvey.engines import Progress, Sampling
from episurvey.fits.in_study import sampling_of
from episurvey.fits.job import ESTIMATES, Job, Result
from episurvey.model.archive import pack
from episurvey.model.shares import ShareModel
from episurvey.model.spec import Effect, Smoothness, Spec, effect
from episurvey.model.survey import Factor, Population, Survey
from episurvey.settings import Settings
from episurvey.stats.clustering import Clustering
from episurvey.stats.priors import fixed, half_normal
from episurvey.stats.thresholds import MAX_ERROR

METHODS = ("constant", "varying")
_ADVANTAGE_SD = 0.15  # per day
_MOST_DAYS_CARRIED = 28  # from the last sequence towards the last swab
_KEPT_DRAWS = 500


def fit_name(pathogen: str | None, method: str) -> str:
    return f"variants: {f'{pathogen}, ' if pathogen else ''}{method}"


def variant_jobs(
    settings: Settings, cells: DuckDBPyRelation, swabs: DuckDBPyRelation, people: DuckDBPyRelation
) -> Iterator[Job]:
    sampling = replace(sampling_of(settings), most_error=MAX_ERROR)
    table = cells.order("all").df().fillna({"pathogen": ""})
    if sampling.engine == "pymc":  # the model has no form in PyMC
        sampling = replace(sampling, engine="nuts")
    for pathogen, rows in table.groupby("pathogen"):
        if rows["variant"].nunique() > 1:
            known = {name for (name,) in people.select("region").distinct().fetchall()}
            survey = _survey(rows, known - {"all"}, swabs.aggregate("max(date)").df().iloc[0, 0])
            design_effect = rows["n_alike"].sum() / rows["n_sequenced"].sum()
            clustering = Clustering.stated(round(design_effect, 3))
            for method in METHODS:
                model = ShareModel(_spec(survey.n_days, method), survey, clustering)
                yield Job(fit_name(pathogen, method), "variants", fit_shares, (model, sampling))


def fit_shares(model: ShareModel, sampling: Sampling, progress: Progress) -> Result:
    days = slice(None, None, -max(1, model.survey.n_days // 20))
    posterior = model.sample(model.survey.margins([()])[1], sampling, progress, days=days)
    kept = posterior.coefficients[:: max(1, len(posterior.coefficients) // _KEPT_DRAWS)]
    stored = {"coefficients": kept, **pack(model)}
    design_effect = model.clustering.design_effect
    return Result(ESTIMATES.empty_table(), stored, posterior.diagnostics, design_effect)


def _spec(n_days: int, method: str) -> Spec:
    """Log odds that are linear in time, plus a smooth under the method `varying`.

    Long before or after a variant's wave they are huge, so the intercepts' prior SD grows with the
    span.
    """
    slope = Effect(("variant",), "slope", fixed(_ADVANTAGE_SD * math.sqrt(1 + n_days / 30)))
    level = effect("variant", fixed(3 + _ADVANTAGE_SD * n_days / 2))
    bends = [Effect(("variant",), "trend", half_normal(0.03))] if method == "varying" else []
    return Spec((*bends, effect("region:variant"), slope, level), smoothness=Smoothness(20))


def _survey(cells: pd.DataFrame, regions: set[str], last_swab: pd.Timestamp) -> Survey:
    """The sequences, with a cell for each region and variant.

    A region with no sequences is kept, and gets its draws from the hierarchical prior. A last row
    of zero counts carries the curves on towards the last swab.
    """
    places = sorted({*cells["region"], *(regions if (cells["region"] != "all").any() else ())})
    table = cells.pivot_table("n_sequenced", ["date", "region"], "variant", "sum", fill_value=0)
    dates = table.index.get_level_values("date")
    day, counts = (dates - dates[0]).days.to_numpy(), table.to_numpy(float)
    place = pd.Index(places).get_indexer(table.index.get_level_values("region"))
    if last_swab > dates[-1]:
        day = np.append(day, day[-1] + min((last_swab - dates[-1]).days, _MOST_DAYS_CARRIED))
        place, counts = np.append(place, 0), np.pad(counts, ((0, 1), (0, 0)))
    size = counts.shape[1]
    factors = Factor("region", tuple(places)), Factor("variant", tuple(table.columns))
    codes = np.indices((len(places), size)).reshape(2, -1).T
    cell = (place[:, None] * size + np.arange(size)).ravel()
    people = Population(factors, codes, np.ones((1, len(codes))))
    totals = counts.sum(axis=1).repeat(size)
    return Survey(people, dates[0].date(), day.repeat(size), cell, totals, counts.ravel())
