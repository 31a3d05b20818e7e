"""Swab tables into the arrays that the fits take. Rows are sorted here, as `ref` has no order."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from episurvey.fits.job import Job
from episurvey.settings import Settings
from episurvey.stats.arrays import Ints
from episurvey.stats.fit import Sampling
from episurvey.swabs.analyses import ANALYSES
from episurvey.swabs.jobs import positivity_job
from episurvey.swabs.survey import Clusters, Population, Survey


def swab_jobs(
    settings: Settings,
    cells: DuckDBPyRelation,
    population: DuckDBPyRelation,
    clusters: DuckDBPyRelation,
) -> Iterator[Job]:
    table = cells.order("cell_number").df()
    if table.empty:
        return
    survey = read_survey(table, read_population(population))
    clustering = settings.swabs.design_effect or read_clusters(clusters) or 1.0
    sampling = Sampling(settings.seed, settings.sampler.chains, settings.sampler.draws)
    for name in settings.swabs.analyses:
        yield positivity_job(ANALYSES[name], survey, clustering, sampling)


def read_population(population: DuckDBPyRelation) -> Population:
    table = population.order("age_from, stratum, sex").df()
    regions = dict(sorted(zip(table["stratum"], table["region"], strict=True)))
    levels = {
        "stratum": tuple(regions),
        "age_group": tuple(table["age_group"].unique()),
        "sex": tuple(sorted(table["sex"].unique())),
    }
    counts = np.zeros([len(own) for own in levels.values()])
    counts[tuple(_codes(table[name], own) for name, own in levels.items())] = table["population"]
    return Population(
        levels["stratum"], tuple(regions.values()), levels["age_group"], levels["sex"], counts
    )


def read_survey(cells: pd.DataFrame, population: Population) -> Survey:
    first = cells["date"].min()
    return Survey(
        population=population,
        first_date=first.date(),
        day=(cells["date"] - first).dt.days.to_numpy(np.int64),
        stratum=_codes(cells["stratum"], population.strata),
        age_group=_codes(cells["age_group"], population.age_groups),
        sex=_codes(cells["sex"], population.sexes),
        tested=cells["n_tested"].to_numpy(float),
        positive=cells["n_positive"].to_numpy(float),
    )


def read_clusters(clusters: DuckDBPyRelation) -> Clusters | None:
    columns = clusters.fetchnumpy()
    if not len(columns["cell_number"]):
        return None
    _, cluster = np.unique(columns["cluster"], return_inverse=True)
    cell, positive = columns["cell_number"], columns["is_positive"]
    return Clusters(cluster, np.asarray(cell, np.int64), np.asarray(positive, float))


def _codes(values: pd.Series, levels: tuple[str, ...]) -> Ints:
    return values.map({level: i for i, level in enumerate(levels)}).to_numpy(np.int64)
