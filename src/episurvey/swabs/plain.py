"""Each family of swab model in ordinary PyMC, to read, to adapt and to check the fast form against.

The fits do not use these: they take longer to compile than the fast form takes to sample.
"""

import numpy as np
import pymc as pm
from pytensor.tensor import TensorVariable

from episurvey.stats import basis
from episurvey.swabs.analyses import SeparateSmooths, SharedTrend
from episurvey.swabs.predictors import deviation_basis, trend_basis
from episurvey.swabs.survey import Survey


def separate_smooths(spec: SeparateSmooths, survey: Survey) -> pm.Model:
    """The model of `paper`."""
    n_strata, n_ages, *_ = survey.population.counts.shape
    day = survey.day.astype(float)
    penalised, linear = basis.mgcv_thin_plate(day, day, spec.k)
    with pm.Model() as model:
        age = pm.Normal("age", 0, pm.Exponential("age_sd", 1), shape=n_ages)
        stratum = pm.Normal("stratum", 0, pm.Exponential("stratum_sd", 1), shape=n_strata)
        eta = pm.Normal("intercept", 0, 2.5) + age[survey.age_group] + stratum[survey.stratum]
        for index in range(n_strata):
            for name, columns in ((f"smooth_{index}", penalised), (f"linear_{index}", linear)):
                if spec.sd_floor is None:
                    sd = pm.Exponential(f"{name}_sd", 1)
                else:
                    sd = spec.sd_floor + pm.HalfNormal(f"{name}_sd", 1)
                smooth = columns @ pm.Normal(name, 0, sd, shape=columns.shape[1])
                eta += smooth * (survey.stratum == index)
        pm.Binomial("positive", survey.tested, _probability(eta, survey), observed=survey.positive)
    return model


def shared_trend(spec: SharedTrend, survey: Survey, design_effect: float) -> pm.Model:
    """The model of `main`."""
    n_strata, n_ages, *_ = survey.population.counts.shape
    n_days = survey.n_days
    trend, deviation = trend_basis(spec, n_days), deviation_basis(spec, n_days)
    with pm.Model() as model:
        trend_sd = pm.HalfNormal("trend_sd", 0.1)
        slope = pm.Normal("slope", 0, 0.1 / np.sqrt(1 + n_days / 30))
        eta = -4 + pm.Normal("intercept", 0, 2.5) + slope * (survey.day - (n_days - 1) / 2)
        eta += (trend @ pm.Normal("trend", 0, trend_sd, shape=trend.shape[1]))[survey.day]
        factors = {"stratum": (survey.stratum, n_strata), "age": (survey.age_group, n_ages)}
        for name, (level, n_levels) in factors.items():
            sd = pm.HalfNormal(f"{name}_sd", 1)
            weights = pm.Normal(name, 0, sd, shape=(n_levels - 1, deviation.shape[1]))
            eta += (basis.sum_to_zero(n_levels) @ weights @ deviation.T)[level, survey.day]
        counts = pm.Binomial.dist(survey.tested, _probability(eta, survey))
        pm.Potential("positive", pm.logp(counts, survey.positive).sum() / design_effect)
    return model


def _probability(eta: TensorVariable, survey: Survey) -> TensorVariable:
    """Adds the effect of the second sex, centred, and undoes the complementary log-log link."""
    eta += pm.Normal("sex", 0, 0.5) * (survey.sex - survey.sex.mean())
    return 1 - pm.math.exp(-pm.math.exp(eta))
