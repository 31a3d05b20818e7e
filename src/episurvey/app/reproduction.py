"""R from the app's daily counts."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.app.settings import AppSettings
from episurvey.fits.job import ESTIMATES, estimates
from episurvey.incidence.deconvolve import convolve
from episurvey.incidence.renewal import generation_weights, reproduction_number
from episurvey.settings import Settings
from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.summary import interval

_APP_DRAWS = 1000
_FEWEST_POSITIVES = 10  # in a window; with fewer, the ratio is noise


def app_reproduction(daily: DuckDBPyRelation, settings: Settings) -> pa.Table:
    """Each value is dated at the middle of its trailing window."""
    rng, window = np.random.default_rng(settings.seed), AppSettings.of(settings).window_days
    generation = settings.incidence.generation_time
    weights, tables = generation_weights(generation.mean, generation.sd), [ESTIMATES.empty_table()]
    for region, days in daily.order("date").df().groupby("region"):
        if len(days) < window + len(weights):
            continue
        counts = days[["n_active", "n_newly_sick", "n_positive", "n_negative"]].to_numpy(float)
        with np.errstate(invalid="ignore", divide="ignore"):
            values = reproduction_number(
                app_incidence_draws(counts, window, _APP_DRAWS, rng), weights
            )
        dates = days["date"].to_numpy("datetime64[D]")[-len(values) :] - window // 2
        positives = days["n_positive"].rolling(window).sum().to_numpy()[-len(values) :]
        known = np.isfinite(values).all(axis=1) & (positives >= _FEWEST_POSITIVES)
        tables.append(
            estimates(
                quantity="reproduction_number",
                region=region,
                date=dates[known],
                provisional=False,
                **interval(values[known]),
            )
        )
    return pa.concat_tables(tables)


def app_incidence_draws(
    counts: Floats, window: int, n_draws: int, rng: np.random.Generator
) -> Singles:
    """Draws of the app's trailing-window incidence, correlated over days as its windows overlap.

    `counts` is days x (observed time, newly sick, positives, negatives). The result begins with
    the first whole window, and is NaN where a window has no time or no tests.
    """
    ones = np.ones(window)
    sums = convolve(counts.astype(np.float32), ones)
    daily = rng.gamma(counts[:, 1:, None] + 0.5 / window, size=(len(counts), 3, n_draws))
    sick, positives, negatives = convolve(daily.astype(np.float32), ones).swapaxes(0, 1)
    time = np.where((sums[:, 0] > 0) & (sums[:, 2:].sum(axis=1) > 0), sums[:, 0], np.nan)
    return sick / time[:, None] * positives / (positives + negatives)
