"""Tables of cells and of people, as a `Survey`. Rows are sorted here, as `ref` has no order."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from episurvey.declared import Declared
from episurvey.model.local import REST
from episurvey.model.spec import AREA
from episurvey.model.survey import MISSING, Factor, Population, Survey
from episurvey.stats.arrays import Floats
from episurvey.stats.clustering import Clusters

AREA_SQL = f"coalesce(district, '{REST}' || region || ')')"


@dataclass(frozen=True)
class Factors:
    """A model's factors, and how to read them from tables.

    Data frames name their columns `f0`, `f1` and so on, so that no name of the user's enters SQL.
    """

    sql: Mapping[str, str]  # by name: the expression for the factor's level in a sample's table
    declared: Mapping[str, Declared]
    shares: pd.DataFrame  # population shares of the declared factors' levels

    @classmethod
    def of(
        cls,
        columns: Mapping[str, str],
        names: Sequence[str] = (),
        declared: Sequence[Declared] = (),
        shares: DuckDBPyRelation | None = None,
    ) -> "Factors":
        """`columns` has the built-in factors' SQL. The rest of `names` come from `declared`."""
        wanted = set(names) - set(columns)
        chosen = {c.name: c for c in declared if c.name in wanted and not c.is_outcome}
        sql = {k: f"coalesce(levels[{v.position}], '{MISSING}')" for k, v in chosen.items()}
        table = pd.DataFrame({"position": []})
        if chosen and shares is not None:
            used = shares.filter("status = 'used'")
            table = used.select("position, share_group, level, date, share").order("all").df()
        return cls({**columns, **sql}, chosen, table)

    def cells(self, counts: DuckDBPyRelation) -> pd.DataFrame:
        """Sums n_tested and n_positive by date and by the level of every factor."""
        sums = "sum(n_tested)::double as n_tested, sum(n_positive)::double as n_positive"
        table = counts.select(f"{self._selected()}, n_tested, n_positive")
        summed = table.aggregate(f"{self._keys()}, {sums}", self._keys()).order("all")
        return summed.to_arrow_table().to_pandas(strings_to_categorical=True, date_as_object=False)

    def clusters(self, swabs: DuckDBPyRelation, cells: pd.DataFrame) -> Clusters | None:
        """`swabs` has a row for each swab, with its cluster and has_outcome. None if empty."""
        numbered = cells.assign(cell=np.arange(len(cells)))  # noqa: F841 - the query reads it
        sql = f"select cluster, cell, has_outcome from swabs join numbered using ({self._keys()})"
        labelled = swabs.select(f"{self._selected()}, cluster, has_outcome")
        columns = cast(DuckDBPyRelation, labelled.query("swabs", sql)).fetchnumpy()
        if not len(columns["cell"]):
            return None
        cluster = pd.factorize(columns["cluster"], sort=True)[0]
        return Clusters.of(cluster, np.asarray(columns["cell"]), np.asarray(columns["has_outcome"]))

    def survey(
        self,
        cells: pd.DataFrame,
        people: DuckDBPyRelation,
        given: Mapping[str, Factor] = {},
    ) -> Survey:
        """`people` has the same columns as the sample, and `population`.

        A factor's levels are sorted, unless it is `given` or was declared with them.
        """
        first = cells["date"].min()
        day = (cells["date"] - first).dt.days.to_numpy(np.int64)
        rows, sizes = self._people(people, pd.date_range(first, periods=day.max() + 1))
        factors, columns = [], []
        for i, name in enumerate(self.sql):
            both = rows[f"f{i}"].astype("category"), cells[f"f{i}"].astype("category")
            seen = {level for column in both for level in column.unique()}
            factor = given.get(name) or self._factor(name, seen)
            factors.append(factor)
            columns.append(
                np.concatenate([c.cat.set_categories(factor.levels).cat.codes for c in both])
            )
        key = np.ravel_multi_index(tuple(columns), [len(factor.levels) for factor in factors])
        _, firsts, cell = np.unique(key, return_index=True, return_inverse=True)
        totals = np.array([np.bincount(cell[: len(rows)], size, len(firsts)) for size in sizes])
        codes = np.column_stack([column[firsts] for column in columns]).astype(np.int64)
        counts = (cells[name].to_numpy(float) for name in ("n_tested", "n_positive"))
        population = Population(tuple(factors), codes, totals)
        return Survey(population, first.date(), day, cell[len(rows) :], *counts)

    def _people(self, people: DuckDBPyRelation, dates: pd.Index) -> tuple[pd.DataFrame, Floats]:
        """The population's cells, and their sizes as days x cells, or one row for all days.

        A factor that has population shares splits each cell among its levels.
        """
        shared = {
            f"f{i}": factor
            for i, factor in enumerate(map(self.declared.get, self.sql))
            if factor and factor.position in self.shares["position"].to_numpy()
        }
        keys = [f"f{i}" for i in range(len(self.sql))]
        selected = ", ".join(
            f"share_groups[{shared[key].position}] as {key}" if key in shared else f"{sql} as {key}"
            for key, sql in zip(keys, self.sql.values(), strict=True)
        )
        total = "sum(population::decimal(18, 4))::double as population"
        table = people.select(f"{selected}, population").aggregate(f"{', '.join(keys)}, {total}")
        rows = table.order("all").df()
        sizes = rows.pop("population").to_numpy()[None]
        for key, factor in shared.items():
            labels, shares = _interpolated(
                self.shares[self.shares["position"] == factor.position], dates
            )
            split = rows.reset_index().merge(
                labels.reset_index(names="series"), left_on=key, right_on="share_group"
            )
            sizes = sizes[:, split["index"]] * shares[:, split["series"]]
            rows = split.assign(**{key: split["level"]})[keys]
        return rows, sizes

    def _factor(self, name: str, seen: set[str]) -> Factor:
        declared = self.declared.get(name)
        levels = declared.levels if declared and declared.levels else _sorted(seen - {MISSING})
        return Factor(name, (*levels, *(seen & {MISSING})), bool(declared and declared.is_ordered))

    def _selected(self) -> str:
        return ", ".join(["date", *(f"{sql} as f{i}" for i, sql in enumerate(self.sql.values()))])

    def _keys(self) -> str:
        return ", ".join(["date", *(f"f{i}" for i in range(len(self.sql)))])


def area_factor(
    areas: DuckDBPyRelation,
    graph: DuckDBPyRelation,
    tables: Iterable[DuckDBPyRelation],
    names: Sequence[str],
) -> Factor:
    """The areas, with their neighbours and their standardised predictors, called `names`.

    Rows of `tables` that have no area form a further level for each region, with no neighbours.
    """
    outside = (table.filter("district is null").select(AREA_SQL).distinct() for table in tables)
    rests = sorted({name for table in outside for (name,) in table.fetchall()})
    rows = areas.select("district, predictors").order("district").fetchall()
    levels = pd.Index([*(district for district, _ in rows), *rests])
    pairs = graph.filter("district is not null").select("district, neighbour").order("all").df()
    linked = np.column_stack([levels.get_indexer(pairs[end]) for end in pairs]).astype(np.int64)
    predictors = np.full((len(levels), len(names)), np.nan)
    predictors[: len(rows)] = np.array([values or [None] * len(names) for _, values in rows], float)
    scaled = np.nan_to_num(
        (predictors - np.nanmean(predictors, axis=0)) / np.nanstd(predictors, axis=0)
    )
    return Factor(AREA, tuple(levels), False, (), linked, scaled if names else None, tuple(names))


def _sorted(levels: set[str]) -> tuple[str, ...]:
    """Levels that start with a number, such as 2-11 and 12-16, are in its order."""

    def key(level: str) -> tuple[float, str]:
        digits = level[: len(level) - len(level.lstrip("0123456789"))]
        return float(digits or "inf"), level

    return tuple(sorted(levels, key=key))


def _interpolated(shares: pd.DataFrame, dates: pd.Index) -> tuple[pd.DataFrame, Floats]:
    """The pairs of share group and level, and their shares as days x pairs.

    Shares are linear between the dates given. A level with no row on one of those has 0.
    """
    labels, series = [], []
    at = dates if shares["date"].nunique() > 1 else dates[:1]
    for group, rows in shares.fillna({"date": dates[0]}).groupby("share_group"):
        table = rows.pivot(index="date", columns="level", values="share").fillna(0)
        knots = (table.index - dates[0]).days
        for level, share in table.div(table.sum(axis=1), axis=0).items():
            labels.append((group, level))
            series.append(np.interp(np.arange(len(at)), knots, share))
    return pd.DataFrame(labels, columns=["share_group", "level"]), np.transpose(series)
