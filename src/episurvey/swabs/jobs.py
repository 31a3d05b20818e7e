"""The swab analyses that a study's plan calls for, as jobs."""

from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd
from duckdb import DuckDBPyRelation

from episurvey.fits.in_study import sampling_of
from episurvey.fits.job import Job, until_breakdown
from episurvey.model.custom import PythonModel
from episurvey.model.mrp import Model, clustered_job
from episurvey.model.spec import AREA, Spec
from episurvey.model.survey import Factor
from episurvey.model.tables import AREA_SQL, Factors, area_factor
from episurvey.settings import Settings
from episurvey.stats.clustering import Clustering
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.swabs.age_surface import fit_age_surface
from episurvey.swabs.analyses import AGE_SURFACE, RISK_TREND, Analysis
from episurvey.swabs.curves import fit_positivity, fit_risk_trend
from episurvey.swabs.risk_jobs import ordinal_jobs, risk_factor_jobs
from episurvey.swabs.settings import SwabSettings
from episurvey.tables import where

_AS_COUNTS = "*, 1 as n_tested, has_outcome::integer as n_positive"


@dataclass(frozen=True)
class SwabTables:
    plan: DuckDBPyRelation
    population: DuckDBPyRelation
    shares: DuckDBPyRelation
    cells: DuckDBPyRelation
    outcomes: DuckDBPyRelation
    covariates: DuckDBPyRelation
    trend_swabs: DuckDBPyRelation
    areas: DuckDBPyRelation
    area_graph: DuckDBPyRelation

    @classmethod
    def of(cls, ref: Callable[[str], DuckDBPyRelation]) -> "SwabTables":
        """For use outside dbt. `swab_fits` lists the same tables, since dbt parses its refs."""
        names = ["int_swab_plan", "int_swab_population", "int_population_share_rows"]
        names += ["int_swab_dataset_cells", "int_swab_outcomes", "int_risk_visits"]
        return cls(*map(ref, [*names, "int_risk_trend_swabs", "int_areas", "area_graph"]))


def swab_jobs(settings: Settings, tables: SwabTables, folder: Path) -> Iterator[Job]:
    """`folder` is the study's, in which its Python models lie."""
    planned = {name for (name,) in tables.plan.filter("is_run").select("analysis").fetchall()}
    for analysis in SwabSettings.of(settings).asked(settings):
        if analysis.name in planned:
            make = _MAKERS.get(analysis.name, partial(curve_jobs, folder, analysis))
            yield from until_breakdown(analysis.name, make(settings, tables))


def curve_jobs(
    folder: Path,
    analysis: Analysis,
    settings: Settings,
    tables: SwabTables,
    datasets: Container[str] | None = None,
) -> Iterator[Job]:
    """A job for each of the analysis's outcomes, of which each pathogen is one.

    With `datasets`, only for the outcomes whose cells are among those.
    """
    assert analysis.spec
    spec, plan = analysis.spec, where(tables.plan, analysis=analysis.name)
    ((terms, planned),) = plan.select("terms, outcomes").fetchall()
    if analysis.name == "local":
        spec = spec.with_terms(name for name in settings.factors if [name] in terms)
    factors, given = _curve_factors(analysis, spec, settings, tables)
    for outcome, dataset in (pair.values() for pair in planned):
        if datasets is not None and dataset not in datasets:
            continue
        accuracy = accuracy_of(settings, outcome) if analysis.adjusts_for_test else None
        if analysis.adjusts_for_test and accuracy is None:
            continue
        cells = factors.cells(where(tables.cells, dataset=dataset))
        if analysis.last_days:
            cells = cells[(cells["date"].max() - cells["date"]).dt.days < analysis.last_days]
        survey = factors.survey(cells, tables.population, given)
        model: Model | PythonModel
        model = like = Model(spec, survey, _stated_clustering(settings, analysis), accuracy)
        if analysis.python:
            text = (folder / analysis.python).read_text(encoding="utf-8-sig")
            model = PythonModel(analysis.python, text, like)
        name = analysis.name if len(planned) == 1 else f"{analysis.name}: {outcome}"
        arguments = (model, outcome, analysis.report_by, sampling_of(settings))
        job = Job(name, analysis.name, fit_positivity, arguments)
        if analysis.uses_design_effect:
            job = _clustered(job, settings, factors, where(tables.outcomes, dataset=dataset), cells)
        yield job


def _curve_factors(
    analysis: Analysis, spec: Spec, settings: Settings, tables: SwabTables
) -> tuple[Factors, dict[str, Factor]]:
    """How to read a curve's factors, and those whose levels do not come from the sample.

    The levels of `region` are the strata: the boosted part of a region has separate effects, but
    is reported with the rest of it.
    """
    has_areas = AREA in spec.factors
    strata = "stratum" if analysis.splits_boosted_areas and not has_areas else "region"
    columns = {"region": strata, "age_group": "age_group", "sex": "sex"}
    if analysis.rows == "with_ethnicity":
        columns["ethnicity"] = "ethnicity"
    pairs = tables.population.select(f"{strata} as stratum, region").distinct().order("all")
    levels, regions = zip(*pairs.fetchall(), strict=True)
    given = {"region": Factor("region", levels, reported_as=regions)}
    if has_areas:
        columns[AREA] = AREA_SQL
        given[AREA] = area_factor(
            tables.areas,
            tables.area_graph,
            (tables.cells, tables.population),
            settings.area_predictors,
        )
    return Factors.of(columns, spec.factors, settings.declared(), tables.shares), given


def _risk_trend_jobs(settings: Settings, tables: SwabTables) -> Iterator[Job]:
    """Each curve is averaged over the regions in the shares in which its ages were swabbed."""
    factors = Factors.of({"region": "region", "level": "level"})
    splits = tables.trend_swabs.aggregate("factor, ages, count(distinct level) as n_levels")
    for factor, ages, _ in splits.filter("n_levels > 1").order("all").fetchall():
        swabs = where(tables.trend_swabs, factor=factor, ages=ages)
        cells = factors.cells(swabs.select(_AS_COUNTS))
        mix = swabs.aggregate("region, count(*) as population")
        people = mix.cross(swabs.select("level").distinct().set_alias("levels"))
        model = Model(RISK_TREND, factors.survey(cells, people), _stated_clustering(settings))
        arguments = (model, factor, ages, sampling_of(settings))
        job = Job(f"risk_trends: {factor}, {ages}", "risk_trends", fit_risk_trend, arguments)
        yield _clustered(job, settings, factors, swabs, cells)


def _age_surface_jobs(settings: Settings, tables: SwabTables) -> Iterator[Job]:
    factors = Factors.of({"age": "age::varchar"})
    all_swabs = where(tables.outcomes, dataset="positive")
    span = all_swabs.aggregate("min(age) as first, max(age) as last")
    people = span.select("unnest(range(first, last + 1)) as age, 1 as population")
    for (region,) in all_swabs.select("region").distinct().order("all").fetchall():
        swabs = where(all_swabs, region=region)
        cells = factors.cells(swabs.select(_AS_COUNTS))
        model = Model(AGE_SURFACE, factors.survey(cells, people), _stated_clustering(settings))
        arguments = (model, region, sampling_of(settings))
        job = Job(f"age_surface: {region}", "age_surface", fit_age_surface, arguments)
        yield _clustered(job, settings, factors, swabs, cells)


_MAKERS: dict[str, Callable[[Settings, SwabTables], Iterator[Job]]] = {
    "risk_trends": _risk_trend_jobs,
    "age_surface": _age_surface_jobs,
    "risk_factors": lambda settings, tables: risk_factor_jobs(settings, tables.covariates),
    "symptom_ordinal": lambda settings, tables: ordinal_jobs(settings, tables.covariates),
}


def _stated_clustering(settings: Settings, analysis: Analysis | None = None) -> Clustering:
    is_used = analysis is None or analysis.uses_design_effect
    return Clustering.stated((is_used and SwabSettings.of(settings).design_effect) or 1.0)


def _clustered(
    job: Job, settings: Settings, factors: Factors, swabs: DuckDBPyRelation, cells: pd.DataFrame
) -> Job:
    """Has the job estimate its clustering from the swabs, unless a design effect is stated."""
    if SwabSettings.of(settings).design_effect:
        return job
    return clustered_job(job, factors.clusters(swabs, cells))


def accuracy_of(settings: Settings, outcome: str = "positive") -> Accuracy | None:
    """The test's accuracy for this pathogen, or else the study's. None if neither is stated.

    A sensitivity or specificity that is left out is taken as perfect.
    """
    swabs = SwabSettings.of(settings)
    given = [swabs.pathogens.get(outcome, swabs).test_accuracy, swabs.test_accuracy]
    stated = next((accuracy for accuracy in given if accuracy.model_fields_set), None)
    if stated is None:
        return None
    panels = [
        measure.as_panel() if measure else (1e9, 0)
        for measure in (stated.sensitivity, stated.specificity)
    ]
    return Accuracy(*(Beta.from_panel(*panel) for panel in panels))
