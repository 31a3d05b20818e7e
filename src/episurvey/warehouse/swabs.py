"""The swab analyses that a study's plan calls for, as jobs."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import pandas as pd
from duckdb import DuckDBPyRelation

from episurvey.fits.job import Job
from episurvey.settings import Settings
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.stats.predictor import Predictor
from episurvey.swabs.age_surface import age_predictor, fit_age_surface
from episurvey.swabs.analyses import ANALYSES, Analysis, SharedTrend
from episurvey.swabs.curves import fit_positivity, fit_risk_trend
from episurvey.swabs.estimate import Curve, estimate_design_effect
from episurvey.swabs.predictors import predictor_for
from episurvey.swabs.survey import Survey
from episurvey.warehouse.fits import sampling_of
from episurvey.warehouse.risk import ordinal_jobs, risk_factor_jobs
from episurvey.warehouse.surveys import FACTORS, read_clusters, read_population, read_survey, where

_BY_LEVEL = Analysis("risk_trends", SharedTrend(strata_drift=False))


@dataclass(frozen=True)
class SwabTables:
    plan: DuckDBPyRelation
    population: DuckDBPyRelation
    cells: DuckDBPyRelation
    outcomes: DuckDBPyRelation
    covariates: DuckDBPyRelation
    trend_swabs: DuckDBPyRelation


def swab_jobs(settings: Settings, tables: SwabTables) -> Iterator[Job]:
    planned = {name for (name,) in tables.plan.filter("is_run").select("analysis").fetchall()}
    started = time.perf_counter()
    for analysis in ANALYSES.values():
        if analysis.name in planned:
            for job in _MAKERS.get(analysis.name, _curve_jobs)(analysis, settings, tables):
                yield replace(job, seconds_preparing=time.perf_counter() - started)
                started = time.perf_counter()


def _curve_jobs(analysis: Analysis, settings: Settings, tables: SwabTables) -> Iterator[Job]:
    people = tables.population.order("age_from").df()
    if analysis.rows != "with_ethnicity":
        people = people.drop(columns="ethnicity")
    strata = "stratum" if analysis.splits_boosted_areas else "region"
    ages = {"age_group": tuple(people["age_group"].unique())}
    population = read_population(people.assign(stratum=people[strata]), ages)
    keys = ["date", *FACTORS]
    for outcome in analysis.outcomes:
        dataset = analysis.dataset(outcome)
        cells = where(tables.cells, dataset=dataset).order(", ".join(keys)).df()
        if analysis.last_days:
            cells = cells[(cells["date"].max() - cells["date"]).dt.days < analysis.last_days]
        survey = read_survey(cells.assign(stratum=cells[strata]), population)
        curve = Curve(
            analysis, survey, accuracy=_accuracy(settings) if analysis.adjusts_for_test else None
        )
        if analysis.uses_design_effect:
            predictor = predictor_for(replace(analysis, adjusts_for_test=False), survey)
            swabs = where(tables.outcomes, dataset=dataset)
            curve = replace(
                curve, design_effect=_design_effect(settings, predictor, survey, swabs, cells, keys)
            )
        name = analysis.name if len(analysis.outcomes) == 1 else f"{analysis.name}: {outcome}"
        arguments = (curve, outcome, sampling_of(settings))
        yield Job(name, analysis.name, fit_positivity, arguments, curve.design_effect)


def _risk_trend_jobs(analysis: Analysis, settings: Settings, tables: SwabTables) -> Iterator[Job]:
    """Each curve is averaged over the regions in the shares in which its ages were swabbed."""
    keys = ["date", "region", "level"]
    all_cells = _count(tables.trend_swabs, ["factor", "ages", *keys])
    for (factor, ages), cells in all_cells.groupby(["factor", "ages"]):
        if cells["level"].nunique() < 2:
            continue
        named = cells.rename(columns={"region": "stratum", "level": "age_group"})
        mix = named.groupby("stratum", as_index=False).agg(population=("n_tested", "sum"))
        population = read_population(mix.merge(named[["age_group"]].drop_duplicates(), "cross"))
        survey = read_survey(named, population)
        swabs = where(tables.trend_swabs, factor=factor, ages=ages)
        effect = _design_effect(
            settings, predictor_for(_BY_LEVEL, survey), survey, swabs, cells, keys
        )
        arguments = (Curve(_BY_LEVEL, survey, effect), factor, ages, sampling_of(settings))
        yield Job(
            f"risk_trends: {factor}, {ages}", analysis.name, fit_risk_trend, arguments, effect
        )


def _age_surface_jobs(analysis: Analysis, settings: Settings, tables: SwabTables) -> Iterator[Job]:
    keys, swabs = ["date", "age"], where(tables.outcomes, dataset="positive")
    all_cells = _count(swabs, ["region", *keys])
    ages = tuple(map(str, range(all_cells["age"].min(), all_cells["age"].max() + 1)))
    population = read_population(
        pd.DataFrame({"stratum": ages, "population": 1}), {"stratum": ages}
    )
    for region, cells in all_cells.groupby("region"):
        survey = read_survey(cells.assign(stratum=cells["age"].astype(str)), population)
        own = where(swabs, region=region)
        effect = _design_effect(settings, age_predictor(survey), survey, own, cells, keys)
        arguments = (survey, effect, region, sampling_of(settings))
        yield Job(f"age_surface: {region}", analysis.name, fit_age_surface, arguments, effect)


_MAKERS: dict[str, Callable[[Analysis, Settings, SwabTables], Iterator[Job]]] = {
    "risk_trends": _risk_trend_jobs,
    "age_surface": _age_surface_jobs,
    "risk_factors": lambda _, settings, tables: risk_factor_jobs(settings, tables.covariates),
    "symptom_ordinal": lambda _, settings, tables: ordinal_jobs(settings, tables.covariates),
}


def _count(swabs: DuckDBPyRelation, keys: list[str]) -> pd.DataFrame:
    listed = ", ".join(keys)
    counts = "count(*) as n_tested, count(*) filter (has_outcome) as n_positive"
    return swabs.aggregate(f"{listed}, {counts}", listed).order(listed).df()


def _design_effect(
    settings: Settings,
    predictor: Predictor,
    survey: Survey,
    swabs: DuckDBPyRelation,
    cells: pd.DataFrame,
    keys: list[str],
) -> float:
    if settings.swabs.design_effect:
        return settings.swabs.design_effect
    clusters = read_clusters(swabs, cells, keys)
    return estimate_design_effect(predictor, survey, clusters) if clusters else 1.0


def _accuracy(settings: Settings) -> Accuracy:
    """A measure that is not stated is perfect."""
    stated = settings.swabs.test_accuracy
    panels = [
        own.as_panel() if own else (1e9, 0) for own in (stated.sensitivity, stated.specificity)
    ]
    return Accuracy(*(Beta.from_panel(*panel) for panel in panels))
