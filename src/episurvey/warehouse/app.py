"""The symptom app's results that need draws."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.fits.job import ESTIMATES, estimates
from episurvey.stats.standardise import gamma_draws
from episurvey.stats.summary import interval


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
        draws = gamma_draws(mean, variance, rng)
        national = national + draws * people[region] / people.sum()
        tables.append(estimates(region=region, date=dates, **interval(draws)))
    return pa.concat_tables([*tables, estimates(region="all", date=dates, **interval(national))])
