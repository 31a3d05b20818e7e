"""Positivity by single year of age and by day in one region, from a tensor smooth."""

import numpy as np
import pyarrow as pa

from episurvey.engines import Progress, Sampling
from episurvey.fits.job import Result, estimates
from episurvey.model.mrp import Model
from episurvey.stats.summary import interval

# The surface is smooth, so convergence is judged on every so many days.
_CHECKED_EVERY = 8


def fit_age_surface(model: Model, region: str, sampling: Sampling, progress: Progress) -> Result:
    survey = model.survey
    margins, weights = survey.margins([("age",)])
    ages = np.array([[int(margin["age"])] for margin in margins])
    posterior = model.sample(weights, sampling, progress, days=slice(None, None, _CHECKED_EVERY))
    tables = []
    for start in range(0, survey.n_days, 50):  # in pieces, to bound the memory
        days = slice(start, start + 50)
        figures = interval(model.poststratify(weights, posterior.coefficients, days))
        key = {"region": region, "age": ages, "date": survey.dates[days]}
        tables.append(estimates(quantity="age_surface", **key, **figures))
    table = pa.concat_tables(tables).combine_chunks()
    return Result(table, {}, posterior.diagnostics, model.clustering.design_effect)
