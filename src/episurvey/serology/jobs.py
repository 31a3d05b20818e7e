"""The serology models, as jobs: MRP for each window, and the analyses that are asked for."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from episurvey.fits.in_study import sampling_of
from episurvey.fits.job import Job, until_breakdown
from episurvey.model.mrp import Model, clustered_job
from episurvey.model.spec import AREA, effect
from episurvey.model.tables import AREA_SQL, Factors, area_factor
from episurvey.serology import mrp, trend
from episurvey.serology.catalytic import Serosurveys, fit_force
from episurvey.serology.mixture import fit_mixture
from episurvey.serology.readings import log_levels
from episurvey.serology.sample import FACTORS
from episurvey.serology.settings import SerologySettings
from episurvey.serology.tables import accuracies_of
from episurvey.settings import Settings
from episurvey.tables import where


@dataclass(frozen=True)
class FurtherTables:
    plan: DuckDBPyRelation
    samples: DuckDBPyRelation
    people: DuckDBPyRelation
    shares: DuckDBPyRelation
    rows: DuckDBPyRelation  # of int_serology_results
    assays: DuckDBPyRelation


def mrp_jobs(
    settings: Settings,
    samples: DuckDBPyRelation,
    people: DuckDBPyRelation,
    shares: DuckDBPyRelation,
    assays: DuckDBPyRelation,
    areas: DuckDBPyRelation,
    area_graph: DuckDBPyRelation,
) -> Iterator[Job]:
    """A job for each window. A window has no time, so `time` is dropped from the study's terms."""
    named = (effect(term).factors for term in SerologySettings.of(settings).terms)
    terms, accuracies = [":".join(names) for names in named if names], accuracies_of(assays)

    def job(name: str, collection: str, assay: str) -> Job:
        window, population = where(samples, fit=name), where(people, collection=collection)
        columns, given = {factor: factor for factor in FACTORS}, {}
        spec = mrp.SPEC.with_terms(_without_areas(terms))
        if population.filter("district is not null").limit(1).fetchall():
            columns[AREA], spec = AREA_SQL, mrp.SPEC.with_terms([*terms, AREA])
            given[AREA] = area_factor(
                areas, area_graph, (window, population), settings.area_predictors
            )
        factors = Factors.of(columns, spec.factors, settings.declared(), shares)
        cells = factors.cells(window)
        survey = factors.survey(cells, population, given)
        model = Model(mrp.simplified_if_large(spec, survey), survey, accuracy=accuracies[assay])
        plain = Job(name, "serology_mrp", mrp.fit_mrp, (model, sampling_of(settings)))
        return _clustered(plain, factors, window, cells)

    windows = samples.select("fit, collection, assay").distinct().order("all").fetchall()
    return until_breakdown("serology_mrp", (job(*window) for window in windows))


def further_jobs(settings: Settings, tables: FurtherTables) -> Iterator[Job]:
    planned = tables.plan.filter("obstacle is null").select("analysis, collection, assay")
    for analysis, collection, assay in planned.order("all").fetchall():
        make = {"trend": _trend, "force_of_infection": _force, "mixture": _mixture}[analysis]
        name = f"{analysis}: {collection} by {assay}"
        key = {"collection": collection, "assay": assay}
        yield from until_breakdown(name, make(name, key, settings, tables))


def _trend(
    name: str, key: dict[str, str], settings: Settings, tables: FurtherTables
) -> Iterator[Job]:
    serology, samples = SerologySettings.of(settings), where(tables.samples, **key)
    people = where(tables.people, collection=key["collection"])
    spec = trend.SPEC.with_terms(_without_areas(serology.terms))
    if not people.limit(1).fetchall():  # it cannot be weighted, and so stands for its samples
        people, spec = samples.select("*, n_tested as population"), trend.SPEC
    columns = {factor: factor for factor in FACTORS}
    factors = Factors.of(columns, spec.factors, settings.declared(), tables.shares)
    cells, accuracy = factors.cells(samples), accuracies_of(tables.assays)[key["assay"]]
    model, waning = Model(spec, factors.survey(cells, people), accuracy=accuracy), None
    if life := serology.assay(key["assay"]).half_life_days:
        waning = trend.Waning((life.estimate, life.lower, life.upper), serology.first_infections)
    job = Job(name, "serology_trend", trend.fit_trend, (model, waning, key, sampling_of(settings)))
    yield _clustered(job, factors, samples, cells)


def _force(
    name: str, key: dict[str, str], settings: Settings, tables: FurtherTables
) -> Iterator[Job]:
    """The samples of one calendar year are one survey, at their mean date."""
    rows = where(tables.rows, **key).filter("age_from is not null and n_positive is not null")
    mean_date = "avg(year(date) + dayofyear(date) / 366) over (partition by year(date))"
    dated = rows.select(f"*, round({mean_date}, 3) as year")
    cells = dated.aggregate("year, age_from, age_to, sum(n_tested), sum(n_positive)").order("all")
    surveys = Serosurveys(*np.ascontiguousarray(cells.df().to_numpy(float, na_value=np.nan).T))
    accuracy = accuracies_of(tables.assays)[key["assay"]]
    has_reversion = SerologySettings.of(settings).seroreversion
    arguments = surveys, accuracy, has_reversion, key, sampling_of(settings)
    yield Job(name, "force_of_infection", fit_force, arguments)


def _mixture(
    name: str, key: dict[str, str], settings: Settings, tables: FurtherTables
) -> Iterator[Job]:
    offset = SerologySettings.of(settings).assay(key["assay"]).offset
    arguments = log_levels(where(tables.rows, **key), offset), offset, key, sampling_of(settings)
    yield Job(name, "mixture", fit_mixture, arguments, local=True)


def _without_areas(terms: Iterable[str]) -> list[str]:
    return [term for term in terms if AREA not in effect(term).factors]


def _clustered(job: Job, factors: Factors, samples: DuckDBPyRelation, cells: pd.DataFrame) -> Job:
    """Has the job estimate its clustering, if the samples have clusters."""
    clustered = samples.filter("cluster is not null")
    one_by_one = clustered.select("*, unnest(range(n_tested)) < n_positive as has_outcome")
    return clustered_job(job, factors.clusters(one_by_one, cells))
