"""The terms of each family of swab model. `plain` states the same models in ordinary PyMC."""

import math

import numpy as np

from episurvey.stats import basis
from episurvey.stats.arrays import Floats
from episurvey.stats.predictor import Predictor, Term, assemble
from episurvey.stats.priors import exponential, fixed, half_normal
from episurvey.swabs.analyses import SeparateSmooths, SharedTrend
from episurvey.swabs.survey import Survey

STRATA, GROUPS = 0, 1
_MONTH = 30


def predictor_for(model: SeparateSmooths | SharedTrend, survey: Survey) -> Predictor:
    if isinstance(model, SeparateSmooths):
        return _separate_smooths(model, survey)
    return _shared_trend(model, survey)


def trend_basis(model: SharedTrend, n_days: int) -> Floats:
    """Scaled so that the SD is that of the change in the daily growth rate over a month."""
    k = max(8, math.ceil(n_days / model.days_per_trend_function))
    return basis.curvature(n_days, k) / math.sqrt(_MONTH)


def deviation_basis(model: SharedTrend, n_days: int) -> Floats:
    k = max(5, math.ceil(n_days / model.days_per_deviation_function))
    return np.column_stack([np.ones(n_days), basis.matern(n_days, model.length_scale_days, k)])


def _separate_smooths(model: SeparateSmooths, survey: Survey) -> Predictor:
    days = np.arange(survey.n_days, dtype=float)
    penalised, linear = basis.mgcv_thin_plate(survey.day.astype(float), days, model.k)
    constant = np.ones((survey.n_days, 1))
    n_strata, n_ages, _ = survey.population.counts.shape
    smooth_sd = half_normal(1, floor=model.sd_floor)
    terms = [
        Term("age", GROUPS, _by_age(survey, basis.each_level(n_ages)), constant, exponential(1)),
        Term("stratum", STRATA, basis.each_level(n_strata), constant, exponential(1)),
    ]
    for index, own in enumerate(np.eye(n_strata)):
        terms += [
            Term(f"smooth_{index}", STRATA, own[:, None], penalised, smooth_sd),
            Term(f"linear_{index}", STRATA, own[:, None], linear, smooth_sd),
        ]
    return assemble([*terms, *_sex_and_intercept(survey, constant)])


def _shared_trend(model: SharedTrend, survey: Survey) -> Predictor:
    n_days = survey.n_days
    n_strata, n_ages, _ = survey.population.counts.shape
    everywhere = np.ones((n_strata, 1))
    deviation = deviation_basis(model, n_days)
    line = np.arange(n_days, dtype=float)[:, None] - (n_days - 1) / 2
    # An epidemic can grow fast for a week, but not on average over a year.
    slope_sd = 0.1 / math.sqrt(1 + n_days / _MONTH)
    terms = [
        Term("age", GROUPS, _by_age(survey, basis.sum_to_zero(n_ages)), deviation, half_normal(1)),
        Term("stratum", STRATA, basis.sum_to_zero(n_strata), deviation, half_normal(1)),
        Term("trend", STRATA, everywhere, trend_basis(model, n_days), half_normal(0.1)),
        Term("slope", STRATA, everywhere, line, fixed(slope_sd)),
        *_sex_and_intercept(survey, np.ones((n_days, 1))),
    ]
    return assemble(terms, offset=-4.0)


def _sex_and_intercept(survey: Survey, constant: Floats) -> list[Term]:
    n_strata, n_ages, n_sexes = survey.population.counts.shape
    contrasts = np.eye(n_sexes)[:, 1:]
    centred = contrasts - contrasts[survey.sex].mean(axis=0)
    return [
        Term("sex", GROUPS, np.tile(centred, (n_ages, 1)), constant, fixed(0.5)),
        Term("intercept", STRATA, np.ones((n_strata, 1)), constant, fixed(2.5)),
    ]


def _by_age(survey: Survey, loadings: Floats) -> Floats:
    return np.repeat(loadings, len(survey.population.sexes), axis=0)
