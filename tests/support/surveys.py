"""Surveys as arrays, made without a warehouse."""

from datetime import date

import numpy as np
import pandas as pd

from episurvey.model.survey import Factor, Population, Survey


def grid(**levels):
    """A population with every combination. Region, age group and sex are `all` unless given."""
    levels = dict.fromkeys(("region", "age_group", "sex"), ("all",)) | levels
    factors = [
        given if isinstance(given, Factor) else Factor(name, tuple(given))
        for name, given in levels.items()
    ]
    codes = np.indices([len(factor.levels) for factor in factors]).reshape(len(factors), -1).T
    return Population(tuple(factors), codes, np.ones((1, len(codes))))


def sampled(population, n_days, chance, tested, rng):
    """`chance` and `tested` broadcast to days x cells. The sizes are Poisson."""
    shape = n_days, len(population.codes)
    sizes = rng.poisson(np.broadcast_to(tested, shape))
    positive = rng.binomial(sizes, np.broadcast_to(chance, shape))
    day, cell = np.nonzero(sizes)
    counts = sizes[day, cell] * 1.0, positive[day, cell] * 1.0
    return Survey(population, date(2020, 5, 1), day, cell, *counts)


def wave(n_positive, seed=1, n_days=60, n_regions=5, n_ages=4):
    """A simulated wave whose regions drift apart, with about so many positives."""
    rng, days = np.random.default_rng(seed), np.arange(n_days)[:, None]
    population = grid(region=map(str, range(n_regions)), age_group=map(str, range(n_ages)))
    region, age, _ = population.codes.T
    logs = np.sin(days / 25 + rng.uniform(0, 6)) + rng.normal(0, 0.2, n_ages)[age]
    chance = 0.004 * np.exp(logs + rng.normal(0, 0.3, n_regions)[region] * np.cos(days / 40))
    return sampled(population, n_days, chance, n_positive / chance.sum(), rng)


def of_regions(table):
    """From a frame of date, region, n_tested and n_positive."""
    table = table[table.n_tested > 0]
    cell, regions = pd.factorize(table.region, sort=True)
    day = (table.date - table.date.min()).dt.days.to_numpy()
    counts = table.n_tested.to_numpy(float), table.n_positive.to_numpy(float)
    return Survey(grid(region=regions), table.date.min().date(), day, cell, *counts)


def react1_daily(folder):
    """Its files have a column for each region."""
    columns = {
        ours: pd.read_csv(folder / f"{name}.csv", index_col=0, parse_dates=True).stack()
        for ours, name in (("n_tested", "total"), ("n_positive", "positive"))
    }
    return pd.DataFrame(columns).fillna(0).rename_axis(["date", "region"]).reset_index()


def agreement(ours, exact):
    """Of draws along the last axis: the medians' distances in SDs, and the widths' ratios."""
    (low, middle, high), (lower, median, upper) = (
        np.quantile(draws, [0.025, 0.5, 0.975], axis=-1) for draws in (ours, exact)
    )
    return np.abs(middle - median) / exact.std(axis=-1), (high - low) / (upper - lower)


def of_areas(table, pairs, **levels):
    """From a frame of date, region, area and the counts, and one of pairs of areas.

    Other factors are columns too, with their `levels`. Each cell has one person.
    """
    areas = table.groupby("area", observed=True).region.first()
    linked = np.column_stack([areas.index.get_indexer(side) for side in np.asarray(pairs).T])
    factor = Factor("local_authority", tuple(areas.index), neighbours=linked[linked.min(1) >= 0])
    others, (region, regions) = grid(**levels), pd.factorize(areas, sort=True)
    area, rest = np.indices((len(areas), len(others.codes))).reshape(2, -1)
    codes = np.column_stack([region[area], others.codes[rest, 1:], area])
    factors = Factor("region", tuple(regions)), *others.factors[1:], factor
    table = table[table.n_tested > 0]
    cell = areas.index.get_indexer(table.area)
    for other in others.factors:
        if other.name in levels:
            cell = cell * len(other.levels) + pd.Index(other.levels).get_indexer(table[other.name])
    day = (table.date - table.date.min()).dt.days.to_numpy()
    counts = table.n_tested.to_numpy(float), table.n_positive.to_numpy(float)
    population = Population(factors, codes, np.ones((1, len(codes))))
    return Survey(population, table.date.min().date(), day, cell, *counts)


def react1_districts(path):
    """Each round is dated by its middle day."""
    table = pd.read_csv(path, parse_dates=["start_date", "end_date"])
    table["date"] = (table.start_date + (table.end_date - table.start_date) / 2).dt.floor("D")
    return table.rename(
        columns={"ltla_code": "area", "tested": "n_tested", "positive": "n_positive"}
    )
