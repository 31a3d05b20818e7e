from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from scipy import special, stats

from episurvey.fits.fingerprint import fingerprint
from episurvey.fits.job import Job
from episurvey.stats import kernels
from episurvey.stats.fit import Sampling
from episurvey.stats.likelihood import chance_of_mean, inverse_cloglog
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.stats.poststratify import poststratify
from episurvey.swabs import plain
from episurvey.swabs.analyses import ANALYSES
from episurvey.swabs.curves import fit_positivity
from episurvey.swabs.estimate import Curve, estimate_design_effect
from episurvey.swabs.predictors import predictor_for
from episurvey.swabs.survey import Clusters, Population, Survey
from tests.support.densities import assert_same_density, assert_same_posterior, numeric_jacobian

MAIN, PAPER = ANALYSES["main"], ANALYSES["paper"]


@pytest.fixture
def survey():
    """Shares from 1% to 60%, which reach both branches of the kernel."""
    rng = np.random.default_rng(1)
    counts = rng.uniform(1, 9, (3, 3, 2, 1))
    population = Population(
        ("a", "a+", "b"), ("a", "a", "b"), ("y", "m", "o"), ("f", "m"), ("all",), counts
    )
    cells = np.indices((30, 3, 3, 2, 1)).reshape(5, -1)[:, rng.random(540) < 0.7]
    tested = rng.integers(1, 30, cells.shape[1])
    positive = rng.binomial(tested, 0.01 * 1.15 ** cells[0])
    return Survey(population, date(2020, 5, 1), *cells, tested * 1.0, positive * 1.0)


def fast_form(analysis, survey, design_effect=1):
    return Curve(analysis, survey, design_effect).model()


@pytest.mark.parametrize("analysis", [PAPER, ANALYSES["paper_preprint"]])
def test_paper_has_the_plain_models_posterior(survey, analysis):
    predictor, likelihood = fast_form(analysis, survey)
    assert_same_posterior(
        predictor.prior, likelihood, plain.separate_smooths(analysis.model, survey)
    )


def test_an_imperfect_tests_likelihood_is_the_binomials(survey):
    accuracy = Accuracy(Beta(90, 10), Beta(990, 10))
    predictor, likelihood = Curve(ANALYSES["test_adjusted"], survey, 1, accuracy).model()

    def direct(point):
        infected = 1 - np.exp(-np.exp(predictor.at(survey.places, point[None])[0]))
        se, sp = special.expit(np.log([9, 99]) + point[-2:])
        seen = se * infected + (1 - sp) * (1 - infected)
        priors = stats.beta.logpdf([se, sp], [91, 991], 11).sum()  # with the logits' Jacobian
        return stats.binom.logpmf(survey.positive, survey.tested, seen).sum() + priors

    assert_same_density(likelihood, direct, predictor.prior.edges[-1], spread=0.1)


def test_main_has_the_plain_models_posterior(survey):
    predictor, likelihood = fast_form(MAIN, survey, 1.7)
    assert_same_posterior(predictor.prior, likelihood, plain.shared_trend(MAIN.model, survey, 1.7))


def test_information_is_the_curvature_at_expected_counts(survey):
    predictor, _ = fast_form(MAIN, survey)
    point = np.random.default_rng(2).normal(0, 0.05, predictor.prior.edges[-1])
    expected = survey.tested * inverse_cloglog(predictor.at(survey.places, point[None])[0])
    _, likelihood = fast_form(MAIN, replace(survey, positive=expected))
    curvature = numeric_jacobian(lambda x: likelihood.log_density(x)[1], point)
    np.testing.assert_allclose(likelihood.information(point), -curvature, rtol=1e-4, atol=1e-4)


def test_poststratification_is_the_population_weighted_mean(survey):
    predictor, _ = fast_form(MAIN, survey)
    draws = np.random.default_rng(2).normal(0, 0.2, (2, predictor.prior.edges[-1]))
    labels, people = survey.population.margins()
    result = dict(zip(labels, poststratify(predictor, draws, people, chance_of_mean), strict=True))
    stratum, age, sex = np.indices((3, 3, 2)).reshape(3, -1)
    cells = replace(
        survey, day=np.full(18, 11), stratum=stratum, age_group=age, sex=sex, ethnicity=0 * sex
    )
    shares = 1 - np.exp(-np.exp(predictor.at(cells.places, draws)))
    for label, inside in {
        ("all", "all"): 1,
        ("a", "all"): stratum < 2,
        ("all", "o"): age == 2,
    }.items():
        weights = survey.population.counts.ravel() * inside
        np.testing.assert_allclose(result[label][11], shares @ weights / weights.sum(), rtol=1e-6)


@pytest.mark.parametrize("copies", [1, 3])
def test_swabs_copied_within_households_have_that_design_effect(survey, copies):
    cell = np.repeat(np.arange(len(survey.day)), survey.tested.astype(int))
    result = np.concatenate(
        [np.arange(n) < y for n, y in zip(survey.tested, survey.positive, strict=True)]
    )
    clusters = Clusters(*(np.repeat(x, copies) for x in (np.arange(len(cell)), cell, result * 1.0)))
    copied = replace(survey, tested=survey.tested * copies, positive=survey.positive * copies)
    assert estimate_design_effect(predictor_for(MAIN, copied), copied, clusters) == copies


def test_the_fingerprint_follows_all_that_decides_a_fit(survey):
    def of(analysis=MAIN, survey=survey, design_effect=1.0, seed=1):
        return fingerprint(
            Job(
                "a",
                "a",
                fit_positivity,
                (Curve(analysis, survey, design_effect), Sampling(seed, 4, 1000)),
            )
        )

    more_people = replace(survey.population, counts=survey.population.counts + 1)
    changed = [
        of(analysis=replace(MAIN, model=replace(MAIN.model, length_scale_days=30))),
        of(survey=replace(survey, positive=survey.positive[::-1])),
        of(survey=replace(survey, population=more_people)),
        of(survey=replace(survey, first_date=date(2020, 5, 2))),
        of(design_effect=2.0),
        of(seed=2),
    ]
    assert of() == of(survey=replace(survey, tested=survey.tested.copy()))
    assert len({of(), *changed}) == len(changed) + 1


def test_the_kernels_own_exponentials_match_the_librarys():
    mu = np.r_[0, np.geomspace(1e-300, 1e300, 4001), np.inf]
    np.testing.assert_allclose(chance_of_mean(mu), -np.expm1(-mu), rtol=1e-12)
    assert np.isnan(chance_of_mean(np.array([np.nan]))).all()
    for x in (np.linspace(-256, 256, 4001), np.array([-800.0, 300, 1, np.nan])):
        np.testing.assert_allclose(kernels._exponentials(x), np.exp(x), rtol=1e-12)
