"""Intervals for the app's incidence, standardised by age and sex."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.fits.job import ESTIMATES, estimates
from episurvey.stats.arrays import Floats
from episurvey.stats.summary import interval

_DRAWS = 2000


def standardised_incidence(regional: DuckDBPyRelation, seed: int) -> pa.Table:
    """Each region's interval, and the nation's from the sum of the regions' draws."""
    table = regional.df()
    if table.empty:
        return ESTIMATES.empty_table()
    wide = table.pivot(index="region", columns="date").astype(float)
    dates = wide["mean"].columns.to_numpy("datetime64[D]")
    rng, tables, people = np.random.default_rng(seed), [], wide["population"].max(axis=1)
    national = np.zeros((len(dates), 1))
    for region in wide.index:
        mean, variance = (wide[name].loc[region].to_numpy() for name in ("mean", "variance"))
        draws = _gamma_draws(mean, variance, rng)
        national = national + draws * people[region] / people.sum()
        tables.append(estimates(region=region, date=dates, **interval(draws)))
    return pa.concat_tables([*tables, estimates(region="all", date=dates, **interval(national))])


def _gamma_draws(mean: Floats, variance: Floats, rng: np.random.Generator) -> Floats:
    """Draws along a new last axis, from gammas with these moments. NaN stays NaN."""
    known = np.isfinite(mean) & (mean > 0) & (variance > 0)
    shape = np.divide(mean**2, variance, out=np.ones_like(mean), where=known)[..., None]
    return mean[..., None] * rng.gamma(shape, 1 / shape, (*mean.shape, _DRAWS))
