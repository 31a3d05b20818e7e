"""Positivity by single year of age and by day in one region, from a tensor smooth."""

import numpy as np
import pyarrow as pa

from episurvey.fits.job import Result, estimates
from episurvey.stats import basis
from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.fit import Progress, Sampling, fit
from episurvey.stats.likelihood import CloglogBinomial, inverse_cloglog
from episurvey.stats.predictor import Predictor, Term, assemble
from episurvey.stats.priors import fixed, half_normal
from episurvey.stats.summary import interval
from episurvey.swabs.analyses import SharedTrend
from episurvey.swabs.predictors import TYPICAL_LOG_RATE, deviation_basis, trend_terms
from episurvey.swabs.survey import Survey

_AGE_FUNCTIONS = 14
_LENGTH_SCALE_YEARS = 10.0  # at age 20
# The surface is smooth, so convergence is judged on every so many ages and days.
_CHECKED = 4


def age_predictor(survey: Survey) -> Predictor:
    """The survey's strata are the years of age, and it has no other factor."""
    ages = np.array(survey.population.strata, dtype=float)
    # A year matters more at school or college than in retirement.
    columns = basis.matern(40 * np.log1p(ages / 20), _LENGTH_SCALE_YEARS, _AGE_FUNCTIONS)
    columns -= columns.mean(axis=0)
    model, constant = SharedTrend(), np.ones((survey.n_days, 1))
    terms = [
        Term("age_by_day", 0, columns, deviation_basis(model, survey.n_days), half_normal(1)),
        *trend_terms(model, len(ages), survey.n_days),
        Term("intercept", 1, np.ones((1, 1)), constant, fixed(2.5)),
    ]
    return assemble(terms, TYPICAL_LOG_RATE)


def fit_age_surface(
    survey: Survey, design_effect: float, region: str, sampling: Sampling, progress: Progress
) -> Result:
    predictor = age_predictor(survey)
    counts = survey.tested / design_effect, survey.positive / design_effect
    by_age, overall = predictor.surfaces

    def shares(coefficients: Floats, ages: slice, days: slice) -> list[Singles]:
        """Days x draws, for each age."""
        level = overall.weights(coefficients)[:, 0, 0] + by_age.offset
        weights = by_age.weights(coefficients).transpose(1, 2, 0)[ages]
        return [
            inverse_cloglog(by_age.basis[days] @ own + level).astype(np.float32) for own in weights
        ]

    some = slice(None, None, _CHECKED)
    posterior = fit(
        predictor.prior,
        CloglogBinomial(predictor, survey.places, *counts),
        lambda coefficients: np.array(shares(coefficients, some, some)),
        sampling,
        progress,
        costly=True,
    )
    tables = []
    for start in range(0, survey.n_days, 50):  # in pieces, to bound the memory
        days = slice(start, start + 50)
        draws = shares(posterior.coefficients, slice(None), days)
        tables += [
            estimates(
                quantity="age_surface",
                region=region,
                age=int(age),
                date=survey.dates[days],
                **interval(own),
            )
            for age, own in zip(survey.population.strata, draws, strict=True)
        ]
    return Result(pa.concat_tables(tables).combine_chunks(), {}, posterior.diagnostics)
