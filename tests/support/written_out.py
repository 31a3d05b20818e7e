"""The built-in models written out by hand in PyMC, with nothing taken from their specifications."""

import numpy as np
import pymc as pm

from episurvey.stats import basis


def separate_smooths(survey, k, sd_floor):
    """`paper`. With no floor, a smooth's SD has rstanarm's default prior."""
    (stratum, age, _), (n_strata, n_ages, _) = _levels(survey)
    day = survey.day.astype(float)
    penalised, linear = basis.mgcv_thin_plate(day, day, k)
    with pm.Model() as model:
        ages = pm.Normal("age_group", 0, pm.Exponential("age_group_sd", 1), shape=n_ages)
        strata = pm.Normal("region", 0, pm.Exponential("region_sd", 1), shape=n_strata)
        eta = pm.Normal("intercept", 0, 2.5) + ages[age] + strata[stratum]
        for index in range(n_strata):
            for name, columns in ((f"smooth_{index}", penalised), (f"linear_{index}", linear)):
                if sd_floor is None:
                    sd = pm.Exponential(f"{name}_sd", 1)
                else:
                    sd = sd_floor + pm.HalfNormal(f"{name}_sd", 1)
                eta += columns @ pm.Normal(name, 0, sd, shape=columns.shape[1]) * (stratum == index)
        pm.Binomial("positive", survey.tested, _probability(eta, survey), observed=survey.positive)
    return model


def shared_trend(survey, tempering):
    """`main`, over a month or so. Its slope is per day here."""
    (stratum, age, _), (n_strata, n_ages, _) = _levels(survey)
    n_days = survey.n_days
    trend = basis.curvature(n_days, 8) / np.sqrt(30)
    drift = np.column_stack([np.ones(n_days), basis.matern(np.arange(n_days) * 1.0, 35, 5)])
    with pm.Model() as model:
        slope = pm.Normal("slope", 0, 0.1) / np.sqrt(1 + n_days / 30)
        eta = -4 + pm.Normal("intercept", 0, 2.5) + slope * (survey.day - (n_days - 1) / 2)
        weights = pm.Normal("time", 0, 0.02 + pm.HalfNormal("time_sd", 0.1), shape=trend.shape[1])
        eta += (trend @ weights)[survey.day]
        since = np.maximum(survey.day[:, None] - (n_days - 1 - 4 * np.arange(1, 7)), 0)
        turns = pm.Normal("turn", 0, pm.Exponential("turn_sd", scale=0.05), shape=6)
        eta += since * np.sqrt(4 / 30) @ turns
        noisy = [day for day in range(n_days) if _expected_positives(survey, day) >= 3]
        noise = pm.Normal("day_noise", 0, pm.HalfNormal("day_noise_sd", 0.06), shape=len(noisy))
        eta += (survey.day[:, None] == noisy) @ noise
        for name, level, size in (
            ("region:time", stratum, n_strata),
            ("age_group:time", age, n_ages),
        ):
            sd = 0.1 + pm.HalfNormal(f"{name}_sd", 1)
            weights = pm.Normal(name, 0, sd, shape=(size - 1, drift.shape[1]))
            eta += (basis.sum_to_zero(size) @ weights @ drift.T)[level, survey.day]
        counts = pm.Binomial.dist(survey.tested, _probability(eta, survey))
        pm.Potential("positive", pm.logp(counts, survey.positive).sum() / tempering)
    return model


def one_count(positive, tested, accuracy):
    with pm.Model() as model:
        observed = _observed(pm.Beta("prevalence", 0.5, 0.5), accuracy)
        pm.Binomial("positive", tested, observed, observed=positive)
    return model


def serology_mrp(survey, accuracy):
    (region, age, sex), sizes = _levels(survey)
    regions, ages, _ = map(basis.sum_to_zero, sizes)
    every_region, every_age = np.ones((len(regions), 1)), np.ones((len(ages), 1))
    contrasts = {
        "region": (regions, every_age),
        "age_group": (every_region, ages),
        "region:age_group": (regions, ages),
    }
    with pm.Model() as model:
        eta = pm.Normal("intercept", 0, 2.5) + pm.Normal("sex", 0, 1) * (sex - sex.mean())
        for name, (rows, columns) in contrasts.items():
            sd, shape = pm.HalfNormal(f"{name}_sd", 1), (rows.shape[1], columns.shape[1])
            eta = eta + (rows @ pm.Normal(name, 0, sd, shape=shape) @ columns.T)[region, age]
        observed = _observed(pm.math.invlogit(eta), accuracy)
        pm.Binomial("positive", survey.tested, observed, observed=survey.positive)
    return model


def _levels(survey):
    population = survey.population
    return population.codes[survey.cell].T[:3], [
        len(factor.levels) for factor in population.factors[:3]
    ]


def _expected_positives(survey, day):
    """At the share positive of the week around the day."""
    week = np.abs(survey.day - day) <= 3
    share = survey.positive[week].sum() / survey.tested[week].sum()
    return share * survey.tested[survey.day == day].sum()


def _probability(eta, survey):
    """Adds the effect of the second sex, centred, and undoes the complementary log-log link."""
    sex = _levels(survey)[0][2]
    eta += pm.Normal("sex", 0, 0.5) * (sex - sex.mean())
    return 1 - pm.math.exp(-pm.math.exp(eta))


def _observed(prevalence, accuracy):
    sensitivity = pm.Beta("sensitivity", accuracy.sensitivity.a, accuracy.sensitivity.b)
    specificity = pm.Beta("specificity", accuracy.specificity.a, accuracy.specificity.b)
    return sensitivity * prevalence + (1 - specificity) * (1 - prevalence)
