"""The terms of each family of swab model. `plain` states the same models in ordinary PyMC."""

import math

import numpy as np

from episurvey.stats import basis
from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.predictor import Predictor, Term, assemble, bystander
from episurvey.stats.priors import exponential, fixed, half_normal
from episurvey.swabs.analyses import Analysis, SeparateSmooths, SharedTrend
from episurvey.swabs.survey import Survey

STRATA, GROUPS = 0, 1
TYPICAL_LOG_RATE = -4.0
_AGE, _SEX, _ETHNICITY = range(3)
_MONTH = 30


def predictor_for(analysis: Analysis, survey: Survey) -> Predictor:
    if isinstance(analysis.model, SeparateSmooths):
        return assemble(_separate_smooths(analysis.model, survey))
    terms = _shared_trend(analysis.model or SharedTrend(), survey)
    if analysis.adjusts_for_test:
        terms.append(bystander("accuracy", 2, beside=terms[-1]))
    return assemble(terms, TYPICAL_LOG_RATE)


def trend_basis(model: SharedTrend, n_days: int) -> Floats:
    """Scaled so that the SD is that of the change in the daily growth rate over a month."""
    k = max(8, math.ceil(n_days / model.days_per_trend_function))
    return basis.curvature(n_days, k) / math.sqrt(_MONTH)


def deviation_basis(model: SharedTrend, n_days: int) -> Floats:
    k = max(5, math.ceil(n_days / model.days_per_deviation_function))
    days = np.arange(n_days, dtype=float)
    return np.column_stack([np.ones(n_days), basis.matern(days, model.length_scale_days, k)])


def trend_terms(model: SharedTrend, n_levels: int, n_days: int) -> list[Term]:
    """A smooth of time that all levels of the first surface share."""
    everywhere = np.ones((n_levels, 1))
    line = np.arange(n_days, dtype=float)[:, None] - (n_days - 1) / 2
    # An epidemic can grow fast for a week, but not on average over a year.
    slope_sd = 0.1 / math.sqrt(1 + n_days / _MONTH)
    return [
        Term("trend", STRATA, everywhere, trend_basis(model, n_days), half_normal(0.1)),
        Term("slope", STRATA, everywhere, line, fixed(slope_sd)),
    ]


def stratum_terms(model: SeparateSmooths, n_strata: int, day: Ints) -> list[Term]:
    """rstanarm's `(1 | stratum) + s(day, by = stratum)`."""
    days = np.arange(day.max() + 1, dtype=float)
    penalised, linear = basis.mgcv_thin_plate(day.astype(float), days, model.k)
    sd = exponential(1) if model.sd_floor is None else half_normal(1, floor=model.sd_floor)
    constant = np.ones((len(days), 1))
    terms = [Term("stratum", STRATA, basis.each_level(n_strata), constant, exponential(1))]
    for index, own in enumerate(np.eye(n_strata)):
        terms += [
            Term(f"smooth_{index}", STRATA, own[:, None], penalised, sd),
            Term(f"linear_{index}", STRATA, own[:, None], linear, sd),
        ]
    return terms


def _separate_smooths(model: SeparateSmooths, survey: Survey) -> list[Term]:
    constant = np.ones((survey.n_days, 1))
    n_strata, n_ages, *_ = survey.population.counts.shape
    return [
        Term("age", GROUPS, _by(survey, _AGE, basis.each_level(n_ages)), constant, exponential(1)),
        *stratum_terms(model, n_strata, survey.day),
        *_sex_and_intercept(survey, constant),
    ]


def _shared_trend(model: SharedTrend, survey: Survey) -> list[Term]:
    strata, ages, _, ethnicities = map(basis.sum_to_zero, survey.population.counts.shape)
    deviation, constant = deviation_basis(model, survey.n_days), np.ones((survey.n_days, 1))
    sd = half_normal(1)
    return [
        Term("ethnicity", GROUPS, _by(survey, _ETHNICITY, ethnicities), deviation, sd),
        Term("age", GROUPS, _by(survey, _AGE, ages), deviation, sd),
        Term("stratum", STRATA, strata, deviation if model.strata_drift else constant, sd),
        *trend_terms(model, len(strata), survey.n_days),
        *_sex_and_intercept(survey, constant),
    ]


def _sex_and_intercept(survey: Survey, constant: Floats) -> list[Term]:
    n_strata, _, n_sexes, _ = survey.population.counts.shape
    contrasts = np.eye(n_sexes)[:, 1:]
    centred = contrasts - contrasts[survey.sex].mean(axis=0)
    return [
        Term("sex", GROUPS, _by(survey, _SEX, centred), constant, fixed(0.5)),
        Term("intercept", STRATA, np.ones((n_strata, 1)), constant, fixed(2.5)),
    ]


def _by(survey: Survey, axis: int, loadings: Floats) -> Floats:
    """A factor's loadings, repeated for each group that has the level."""
    return loadings[np.indices(survey.population.counts.shape[1:])[axis].ravel()]
