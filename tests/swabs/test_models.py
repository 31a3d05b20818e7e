from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import special, stats

from episurvey.engines import Sampling
from episurvey.fits.fingerprint import fingerprint
from episurvey.fits.job import Job
from episurvey.model.mrp import Model
from episurvey.model.survey import Factor
from episurvey.stats import kernels
from episurvey.stats.clustering import Clustering
from episurvey.stats.likelihood import Binomial
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.swabs import symptom_share
from episurvey.swabs.analyses import ANALYSES, MAIN
from episurvey.swabs.curves import fit_positivity
from tests.support import written_out
from tests.support.densities import assert_same_density, assert_same_posterior, numeric_jacobian
from tests.support.surveys import grid, sampled


@pytest.fixture
def survey():
    """Shares from 1% to 60%, which reach both branches of the kernel."""
    rng = np.random.default_rng(1)
    strata = Factor("region", ("a", "a+", "b"), reported_as=("a", "a", "b"))
    population = grid(region=strata, age_group="ymo", sex="fm")
    population = replace(population, people=rng.uniform(1, 9, (1, 18)))
    tested = 15 * (rng.random((30, 18)) < 0.7)
    return sampled(population, 30, 0.01 * 1.15 ** np.arange(30)[:, None], tested, rng)


def fast_form(spec, survey, design_effect=1, accuracy=None):
    likelihood = Model(spec, survey, Clustering.stated(design_effect), accuracy).likelihood
    return likelihood.predictor, likelihood


@pytest.mark.parametrize(("name", "k", "floor"), [("paper", 10, 4), ("paper_preprint", 5, None)])
def test_paper_has_the_written_out_models_posterior(survey, name, k, floor):
    predictor, likelihood = fast_form(ANALYSES[name].spec, survey)
    assert_same_posterior(
        predictor.prior, likelihood, written_out.separate_smooths(survey, k, floor)
    )


def test_an_imperfect_tests_likelihood_is_the_binomials(survey):
    accuracy = Accuracy(Beta(90, 10), Beta(990, 10))
    predictor, likelihood = fast_form(MAIN, survey, accuracy=accuracy)

    def direct(point):
        infected = 1 - np.exp(-np.exp(predictor.at(likelihood.places, point[None])[0]))
        se, sp = special.expit(np.log([9, 99]) + point[-2:])
        seen = se * infected + (1 - sp) * (1 - infected)
        priors = stats.beta.logpdf([se, sp], [91, 991], 11).sum()  # with the logits' Jacobian
        return stats.binom.logpmf(survey.positive, survey.tested, seen).sum() + priors

    assert_same_density(likelihood, direct, predictor.prior.edges[-1], spread=0.1)


def test_main_has_the_written_out_models_posterior(survey):
    predictor, likelihood = fast_form(MAIN, survey, 1.7)
    assert_same_posterior(predictor.prior, likelihood, written_out.shared_trend(survey, 1.7))


@pytest.mark.parametrize("terms", [[], ["region:age_group", "sex:time"]])
def test_information_is_the_curvature_at_expected_counts(survey, terms):
    spec = MAIN.with_terms(terms)
    predictor, likelihood = fast_form(spec, survey)
    point = np.random.default_rng(2).normal(0, 0.05, predictor.prior.edges[-1])
    expected = survey.tested * -np.expm1(-np.exp(predictor.at(likelihood.places, point[None])[0]))
    likelihood = Binomial(predictor, likelihood.places, 1.0 * survey.tested, expected)
    curvature = numeric_jacobian(lambda x: likelihood.log_density(x)[1], point)
    np.testing.assert_allclose(likelihood.information(point), -curvature, rtol=1e-4, atol=1e-4)


def test_poststratification_is_the_population_weighted_mean(survey):
    model = Model(MAIN, survey)
    predictor = model.layout.predictor
    draws = np.random.default_rng(2).normal(0, 0.2, (2, predictor.prior.edges[-1]))
    labels, weights = survey.margins([(), ("region",), ("age_group",), ("region", "sex")])
    result = model.poststratify(weights, draws)
    draws[:, predictor.prior.part("day_noise")] = 0  # which is the sample's, not the population's
    stratum, age, sex = survey.population.codes.T
    places = model.layout.places(replace(survey, day=np.full(18, 11), cell=np.arange(18)))
    shares = 1 - np.exp(-np.exp(predictor.at(places, draws)))
    for label, inside in [
        ({}, 1),
        ({"region": "a"}, stratum < 2),
        ({"age_group": "o"}, age == 2),
        ({"region": "b", "sex": "f"}, (stratum == 2) & (sex == 0)),
    ]:
        people = survey.population.people[0] * inside
        expected = shares @ people / people.sum()
        np.testing.assert_allclose(result[labels.index(label), 11], expected, rtol=1e-6)


def test_growth_must_converge_as_well_as_positivity(survey, monkeypatch):
    """Each chain gets a tilt of its own, which is lost in the level but not in its slope."""
    rng, days = np.random.default_rng(1), np.arange(30)[:, None]
    level = rng.normal(-4, 0.3, (6, 1, 4000)) + rng.normal(0, 1e-4, (6, 1, 4000)) * days
    tilt = np.repeat([0, 0, 0, 2e-4], 1000) * days

    def sample(transport, draws, **_):
        points = transport.centre + rng.normal(0, 0.1, (4, draws, len(transport.centre)))
        return SimpleNamespace(points=points, divergences=0)

    monkeypatch.setattr("episurvey.engines.sampler", SimpleNamespace(sample=sample), raising=False)

    def converges(logs):
        monkeypatch.setattr(Model, "poststratify", lambda *_, **__: np.exp(logs).astype(np.float32))
        found = fit_positivity(
            Model(MAIN, survey), "positive", (), Sampling(1, 4, 1000, "nuts"), print
        )
        return found.diagnostics.converged

    assert converges(level)
    assert not converges(level + tilt)


def test_the_fingerprint_follows_all_that_decides_a_fit(survey):
    def of(spec=MAIN, survey=survey, design_effect=1.0, seed=1, engine="auto"):
        model = Model(spec, survey, Clustering.stated(design_effect))
        return fingerprint(Job("a", "a", fit_positivity, (model, Sampling(seed, 4, 1000, engine))))

    more_people = replace(survey.population, people=survey.population.people + 1)
    changed = [
        of(spec=replace(MAIN, smoothness=replace(MAIN.smoothness, length_scale_days=30.0))),
        of(spec=MAIN.with_terms(["sex:time"])),
        of(survey=replace(survey, positive=survey.positive[::-1])),
        of(survey=replace(survey, population=more_people)),
        of(survey=replace(survey, first_date=date(2020, 5, 2))),
        of(design_effect=2.0),
        of(seed=2),
        of(engine="nuts"),
    ]
    assert of() == of(survey=replace(survey, tested=survey.tested.copy()))
    assert len({of(), *changed}) == len(changed) + 1


def test_the_kernels_own_exponentials_match_the_librarys():
    mu = np.r_[0, np.geomspace(1e-300, 1e300, 4001), np.inf, np.nan]
    totals, cell = np.zeros((1, len(mu))), np.array([[0, 1]], np.uint32)
    exps = np.array([mu, np.ones(len(mu))])
    kernels.add_to_margins(totals, exps, cell, np.ones(1), np.zeros((1, 1), np.uint32), False)
    np.testing.assert_allclose(totals[0], -np.expm1(-mu), rtol=1e-12)
    for x in (np.linspace(-256, 256, 4001), np.array([-800.0, 300, 1, np.nan])):
        np.testing.assert_allclose(kernels._exponentials(x), np.exp(x), rtol=1e-12)


@pytest.mark.parametrize("sizes", [(1000, 1600), (1600, 1000)])
def test_the_symptom_share_pairs_fits_that_kept_different_numbers_of_draws(monkeypatch, sizes):
    """At 400 draws a chain, Laplace keeps 1,000 and NUTS 1,600, and `auto` can take one of each."""
    key = {name: np.array(["all"]) for name in ("region", "age_group")}
    key["date"] = np.array(["2020-05-01"], "datetime64[D]")
    stored = {
        "symptoms: symptomatic": key | {"positivity": np.full((1, 1, sizes[0]), 0.01)},
        "symptoms: asymptomatic": key | {"positivity": np.full((1, 1, sizes[1]), 0.03)},
    }
    monkeypatch.setattr(symptom_share, "stored_draws", lambda _, __, name: stored[name])
    assert symptom_share.symptom_share(None, None)["estimate"].to_pylist() == [pytest.approx(0.25)]
