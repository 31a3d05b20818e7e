"""Swab tables into the arrays that the fits take. Rows are sorted here, as `ref` has no order."""

from collections.abc import Mapping
from typing import cast

import numpy as np
import pandas as pd
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation

from episurvey.swabs.survey import ALL, Clusters, Population, Survey
from episurvey.warehouse.arrays import codes, grid

FACTORS = ("stratum", "age_group", "sex", "ethnicity")


def where(relation: DuckDBPyRelation, **values: object) -> DuckDBPyRelation:
    """Rows with these values. They are bound as constants, never written into SQL."""
    for column, value in values.items():
        relation = relation.filter(ColumnExpression(column) == ConstantExpression(value))
    return relation


def read_population(table: pd.DataFrame, order: Mapping[str, tuple[str, ...]] = {}) -> Population:
    """Levels are sorted unless `order` gives them. A factor that the table lacks is `all`."""
    table = _with_all_factors(table)
    levels = {
        factor: order.get(factor, tuple(sorted(table[factor].unique()))) for factor in FACTORS
    }
    regions = dict(zip(table["stratum"], table.get("region", table["stratum"]), strict=True))
    strata, *others = levels.values()
    of_strata = tuple(str(regions.get(stratum, stratum)) for stratum in strata)
    table = table.sort_values([*FACTORS, "population"])
    return Population(
        strata, of_strata, others[0], others[1], others[2], grid(table, levels, "population")
    )


def read_survey(cells: pd.DataFrame, population: Population) -> Survey:
    cells = _with_all_factors(cells)
    start = cells["date"].min()
    return Survey(
        population=population,
        first_date=start.date(),
        day=(cells["date"] - start).dt.days.to_numpy(np.int64),
        stratum=codes(cells["stratum"], population.strata),
        age_group=codes(cells["age_group"], population.age_groups),
        sex=codes(cells["sex"], population.sexes),
        ethnicity=codes(cells["ethnicity"], population.ethnicities),
        tested=cells["n_tested"].to_numpy(float),
        positive=cells["n_positive"].to_numpy(float),
    )


def read_clusters(swabs: DuckDBPyRelation, cells: pd.DataFrame, keys: list[str]) -> Clusters | None:
    """`swabs` has a row for each swab, which finds its row of `cells` by `keys`.

    None for counts.
    """
    numbered = cells[keys].assign(cell=np.arange(len(cells)))  # noqa: F841 - the query reads it
    sql = f"select cluster, cell, has_outcome from swabs join numbered using ({', '.join(keys)})"
    columns = cast(DuckDBPyRelation, swabs.query("swabs", sql)).fetchnumpy()
    if not len(columns["cell"]):
        return None
    cluster = pd.factorize(columns["cluster"])[0]
    return Clusters(cluster, np.asarray(columns["cell"]), np.asarray(columns["has_outcome"], float))


def _with_all_factors(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(**{factor: ALL for factor in FACTORS if factor not in table})
