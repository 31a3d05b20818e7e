"""The engines against each other, on simulated surveys."""

from dataclasses import replace

import arviz
import numpy as np
import pytest

from episurvey.engines import Sampling
from episurvey.model.mrp import Model
from episurvey.stats import likelihood
from episurvey.stats.clustering import Clustering
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.stats.priors import half_normal
from episurvey.stats.psis import leave_one_out
from episurvey.stats.spectrum import LengthScale
from episurvey.swabs.analyses import ANALYSES, MAIN
from tests.support.surveys import agreement, grid, sampled, wave


def fitted(model, engine, draws=1000):
    _, weights = model.survey.margins([(), ("region",), ("age_group",)])
    return model.sample(weights, Sampling(1, 4, draws, engine), lambda _: None)


def test_laplace_agrees_with_nuts_where_auto_takes_it():
    model = Model(MAIN, wave(200))
    quick, exact = fitted(model, "auto", 3000), fitted(model, "nuts", 2000)
    distance, width = agreement(quick.reported, exact.reported)
    assert (quick.diagnostics.engine, exact.diagnostics.engine) == ("laplace", "nuts")
    assert distance.max() < 0.15
    assert 0.9 < width.min() < width.max() < 1.1


def test_with_few_positives_laplace_says_so_and_auto_samples():
    model = Model(MAIN, wave(8))
    quick, exact = fitted(model, "laplace"), fitted(model, "auto")
    assert agreement(quick.reported, exact.reported)[1].min() < 0.9
    assert quick.diagnostics.max_rhat > 1.01 and not quick.diagnostics.converged
    assert exact.diagnostics.engine == "nuts"


def test_paper_stays_on_nuts():
    model = Model(ANALYSES["paper"].spec, wave(500, n_days=10, n_regions=2))
    assert fitted(model, "laplace", 100).diagnostics.engine == "nuts"


def test_pymc_agrees_with_nuts():
    """A median's Monte Carlo error is 1.25 SDs over the root of its ESS. This allows four."""
    survey = wave(600, n_days=14, n_regions=3, n_ages=2)
    model = Model(MAIN, survey, Clustering.stated(1.5), Accuracy(Beta(90, 10), Beta(9990, 5)))
    plain, fast = fitted(model, "pymc", 600), fitted(model, "nuts")
    distance, width = agreement(plain.reported, fast.reported)
    error = 1.25 * np.sqrt(1 / plain.diagnostics.min_ess + 1 / fast.diagnostics.min_ess)
    assert plain.diagnostics.converged and plain.diagnostics.engine == "pymc"
    assert distance.max() < 4 * error
    assert abs(np.median(width) - 1) < 0.05


def test_the_sparse_form_agrees_with_the_dense(monkeypatch):
    survey = wave(4000, n_regions=30)
    dense = fitted(Model(MAIN, survey), "laplace", 6000)
    monkeypatch.setattr(likelihood, "DENSE_LIMIT", 0)
    monkeypatch.setattr("episurvey.stats.conjugate_gradient._EXACT", 15)
    distance, width = agreement(
        fitted(Model(MAIN, survey), "laplace", 12_000).reported, dense.reported
    )  # the sparse form makes half as many draws as the dense one would
    assert distance.max() < 0.15
    assert 0.9 < width.min() < width.max() < 1.1


def test_the_sines_give_materns_covariance():
    shape, basis = LengthScale.with_basis(200, 3, 45)
    for x in (-1, 0, 0.5):
        distance = np.sqrt(3) * np.abs(np.arange(200) - 100) / shape.value(x)
        found = basis * shape.variances(x) @ basis[100]
        np.testing.assert_allclose(found, (1 + distance) * np.exp(-distance), atol=0.02)


@pytest.mark.parametrize("true", [15, 120])
def test_a_length_scale_is_learned(true):
    rng, days = np.random.default_rng(1), np.arange(200)
    distance = np.sqrt(3) * np.abs(days[:, None] - days) / true
    drift = rng.multivariate_normal(0 * days, (1 + distance) * np.exp(-distance), 12).T
    survey = sampled(grid(region="abcdefghijkl"), 200, 0.02 * np.exp(0.4 * drift), 2000, rng)
    smoothness = replace(MAIN.smoothness, length_scale_days=None, drift_days=7.0)
    model = Model(replace(MAIN, smoothness=smoothness), survey)
    posterior = fitted(model, "auto", 200)
    found = model.layout.predictor.prior.named(posterior.theta)["region:time_length_scale"]
    assert posterior.diagnostics.converged
    assert np.median(found) == pytest.approx(true, rel=0.35)


def test_leave_one_out_is_arvizs():
    rng = np.random.default_rng(1)
    logs = -((rng.normal(0, np.linspace(0.1, 1.5, 12)[:, None], (12, 1000)) - 1) ** 2) / 2
    smoothed, k = arviz.psislw(-logs, reff=1)
    elpd, _, ours = leave_one_out(logs)
    np.testing.assert_allclose(ours, k, atol=1e-6)
    np.testing.assert_allclose(elpd, np.log(np.exp(smoothed + logs).sum(axis=1)), atol=1e-6)


def test_a_days_noise_is_not_taken_for_the_curve():
    """A flat 5%, whose days vary by a tenth. The last is a quarter too high."""
    rng = np.random.default_rng(1)
    shifts = np.append(rng.normal(0, 0.1, 59), 0.25)[:, None]
    survey = sampled(grid(), 60, 0.05 * np.exp(shifts), 40_000, rng)
    model = Model(MAIN, survey)
    posterior = model.sample(survey.margins([()])[1], Sampling(1, 4, 500), lambda _: None)
    lower, upper = np.quantile(posterior.reported[0, -1], [0.025, 0.975])
    assert lower < 0.05 < upper < 0.05 * np.exp(0.25)
    noise = model.layout.predictor.prior.named(posterior.theta)["day_noise_sd"]
    assert np.median(noise) == pytest.approx(0.1, abs=0.025)


def test_a_level_curve_leaves_room_for_a_wave_between_rounds():
    """Two rounds find 1% everywhere. That cannot rule out half as much again between them."""
    is_in_round = np.abs(np.arange(120) - 59.5)[:, None] > 30
    population = grid(region=map(str, range(6)))
    survey = sampled(population, 120, 0.01, 5000 * is_in_round, np.random.default_rng(1))
    bare = MAIN.with_priors({"time": half_normal(0.1), "region:time": half_normal(1)})
    with_floors, without = (fitted(Model(s, survey), "laplace", 200).reported for s in (MAIN, bare))
    assert np.quantile(without[0, 60], 0.975) < 0.015 < np.quantile(with_floors[0, 60], 0.975)
    # Nor can it rule out that one region was a tenth above the rest.
    above = [np.quantile(draws[1, 60] / draws[0, 60], 0.975) for draws in (without, with_floors)]
    assert above[0] < 1.1 < above[1]
