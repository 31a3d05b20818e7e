from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from episurvey.model.mrp import Model
from episurvey.model.survey import Survey
from episurvey.stats import laplace
from episurvey.stats.clustering import Clusters
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.swabs.analyses import MAIN
from tests.support.surveys import grid


def swabs(cluster, day, age, positive):
    """The survey and clusters of these swabs, in one place and two age groups."""
    keys, cell = np.unique(2 * day + age, return_inverse=True)
    counts = np.bincount(cell) * 1.0, np.bincount(cell, positive)
    survey = Survey(
        grid(age_group=("young", "old")), date(2020, 5, 1), *np.divmod(keys, 2), *counts
    )
    return survey, Clusters.of(cluster, cell, positive)


def independent(size, rng, n_days=30):
    return rng.integers(n_days, size=size), rng.integers(2, size=size), rng.random(size) < 0.1


@pytest.mark.parametrize("copies", [1, 3])
@pytest.mark.parametrize("accuracy", [None, Accuracy(Beta(90, 10), Beta(990, 10))])
def test_swabs_copied_within_households_have_that_design_effect(copies, accuracy):
    columns = np.arange(5000), *independent(5000, np.random.default_rng(1))
    survey, clusters = swabs(*(np.repeat(column, copies) for column in columns))
    curve = Model(MAIN, survey, accuracy=accuracy).clustered(clusters)
    assert curve.clustering.design_effect == copies
    if copies > 1:
        np.testing.assert_allclose(
            curve.clustering.reshaping, np.eye(len(curve.clustering.reshaping)), atol=1e-6
        )


def test_the_order_of_the_swabs_changes_nothing():
    rng = np.random.default_rng(1)
    columns = np.arange(600) // 3, *independent(600, rng)
    order = rng.permutation(600)
    first, second = swabs(*columns)[1], swabs(*(column[order] for column in columns))[1]
    np.testing.assert_equal(vars(first), vars(second))


def robust_variances(curve, contrasts):
    """Of contrasts of the cells' predictors, under the Laplace fit."""
    predictor, likelihood = curve.layout.predictor, curve.likelihood
    covariance = laplace.approximate(predictor.prior, likelihood).covariance
    size = len(covariance)
    rows = predictor.at(likelihood.places, np.eye(size)) - predictor.at(
        likelihood.places, np.zeros((1, size))
    )
    along = np.array(contrasts) @ rows.T @ curve.clustering.reshaping
    return np.einsum("cp,pq,cq->c", along, covariance, along)


def test_each_series_gets_its_own_variance():
    """Only the young come in fours with one result, so no one design effect serves both groups."""
    rng, size = np.random.default_rng(1), 40_000
    day, age, _ = independent(size, rng)
    chance = np.array([0.2, 0.05])
    cluster = np.repeat(np.arange(size), np.where(age, 1, 4))
    positive = rng.random(size) < chance[age]
    survey, clusters = swabs(cluster, day[cluster], age[cluster], positive[cluster])
    means = [(survey.cell == cell) / 30 for cell in (0, 1)]
    found = robust_variances(Model(MAIN, survey).clustered(clusters), means)
    # The variance of log(-log(1 - p)), by the delta method, from the independent units.
    expected = chance / (1 - chance) / np.log1p(-chance) ** 2 / np.bincount(age)
    np.testing.assert_allclose(found, expected, rtol=0.15)


def test_immunity_does_not_hide_the_clustering_within_a_month():
    """Each pair is swabbed weekly, and is positive once, for two weeks.

    So every household has the same total, though a day's estimate has over twice the variance of
    independent swabs. The right variance is that of the estimate over many such surveys.
    """
    rng, n_households, weeks = np.random.default_rng(1), 400, np.arange(20)

    def draw():
        positive = (weeks - rng.integers(20, size=(n_households, 1))) % 20 < 2
        household, week, _ = np.indices((n_households, 20, 2)).reshape(3, -1)
        # A wave, so that the fit has something to follow.
        kept = rng.random(n_households * 20).reshape(-1, 20) < 0.65 + 0.35 * np.sin(weeks / 1.5)
        return swabs(household, 7 * week, household % 2, (positive & kept)[household, week])

    survey, clusters = draw()
    curve = Model(MAIN, survey).clustered(clusters)
    assert curve.clustering.design_effect > 2
    predictor, likelihood = curve.layout.predictor, curve.likelihood
    fit = laplace.approximate(predictor.prior, likelihood)
    middle = np.array([(survey.day == day) / 2 for day in range(28, 112, 7)])
    modes = []
    for _ in range(200):
        again = replace(curve, survey=draw()[0]).likelihood
        modes.append(fit.mode + fit.covariance @ again.log_density(fit.mode)[1])
    sampling = (predictor.at(likelihood.places, np.array(modes)) @ middle.T).var(axis=0).mean()
    # The prior adds its allowance for what smoothing blurs.
    assert 1 < robust_variances(curve, middle).mean() / sampling < 1.4
