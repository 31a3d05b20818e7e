from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

from episurvey.engines import Sampling
from episurvey.stats import kernels, laplace
from episurvey.stats.frailty import HouseholdBinomial
from episurvey.swabs import risk
from episurvey.swabs.covariates import Factor, Rows
from episurvey.swabs.ordinal import AdjacentCategories, OrdinalCells, fit_ordinal, ordinal_widening
from tests.support.densities import assert_same_density, numeric_jacobian
from tests.support.studies import FIXTURES


def households(n_households, seed=1, intercept=-4.0, sd=1.5, n_regions=2):
    """Simulated with a household intercept, and a conditional relative exposure of 3."""
    rng = np.random.default_rng(seed)
    household = np.repeat(np.arange(n_households), 6)
    size = len(household)
    job = (rng.random(size) < 0.3).astype(int)
    eta = intercept + np.log(3) * job + rng.normal(0, sd, n_households)[household]
    positive = (rng.random(size) < 1 - np.exp(-np.exp(eta))).astype(float)
    factors = (Factor("job", ("no", "yes"), job),)
    rows = Rows(
        household % n_regions,
        rng.integers(20, size=size),
        rng.integers(16, 75, size),
        factors,
        np.ones(size),
        positive,
    )
    return rows, household


def test_the_household_likelihood_is_its_integral():
    rows, household = households(12, intercept=-2.5)
    model = risk.RiskModel.of(rows).with_household_effect()

    def direct(point):
        eta, sd = model.predictor.at(model.places, point[None])[0], np.exp(point[-1])

        def integrand(z, members):
            p = -np.expm1(-np.exp(eta[members] + sd * z))
            return stats.norm.pdf(z) * np.prod(np.where(rows.positive[members], p, 1 - p))

        masses = [
            integrate.quad(integrand, -9, 9, (household == h,), epsabs=0)[0] for h in range(12)
        ]
        return np.log(masses).sum() + stats.expon.logpdf(sd) + np.log(sd)

    size = model.predictor.prior.edges[-1]
    likelihood = HouseholdBinomial(model.predictor, model.places, rows.positive, household)
    assert 0 < np.count_nonzero(np.bincount(household, rows.positive)) < 12
    assert_same_density(likelihood, direct, size, 0.3, centre=np.r_[np.zeros(size - 2), -3, 0.4])


@pytest.mark.parametrize("sd", [0.05, 0.5, 1.5, 2.75, 5, 12])
@pytest.mark.parametrize("log_mu", [-12, -7, -3, -1.5])
def test_a_households_integral_holds_at_any_sd_and_size(sd, log_mu):
    z = np.linspace(-25, 25, 200_001)
    mu = np.exp(log_mu + sd * z)
    for positives, negatives in [(0, 1), (0, 50), (1, 0), (1, 9), (3, 3), (8, 0), (25, 75)]:
        logs = stats.norm.logpdf(z) + positives * np.log(-np.expm1(-mu)) - negatives * mu
        found = kernels._integrate_households(
            np.array([negatives * np.exp(log_mu)]),
            np.full(positives, np.exp(log_mu)),
            np.unique([0, positives]),
            float(sd),
        )
        assert found[0] == pytest.approx(special.logsumexp(logs) + np.log(z[1] - z[0]), abs=5e-6)


@pytest.mark.parametrize("log_sd", [-2, 1, 2.5])
def test_the_household_gradient_holds_whatever_the_sd(log_sd):
    rows, household = households(200, intercept=-2.5)
    model = risk.RiskModel.of(rows).with_household_effect()
    likelihood = HouseholdBinomial(model.predictor, model.places, rows.positive, household)
    point = np.r_[np.zeros(model.predictor.prior.edges[-1] - 2), -6, log_sd]
    numeric = numeric_jacobian(lambda x: likelihood.log_density(x)[0], point)
    np.testing.assert_allclose(likelihood.log_density(point)[1], numeric, atol=1e-3, rtol=1e-5)


def test_model_2s_mode_is_found_where_positives_are_rare_and_clustered():
    rows, household = households(40_000, intercept=-10, sd=2.5)
    model = risk.RiskModel.of(rows).with_household_effect()
    likelihood = HouseholdBinomial(model.predictor, model.places, rows.positive, household)
    start = risk.RiskModel.of(rows).household_start(rows)
    found = laplace.approximate(model.predictor.prior, likelihood, start)
    assert np.exp(found.mode[-1]) == pytest.approx(2.5, rel=0.1)


def test_model_2_recovers_its_conditional_truth():
    result = risk.fit_risk_factors(
        "model_2", *households(2500), 1.0, Sampling(1, 4, 400), lambda _: None
    )
    found = result.estimates.to_pandas().query("quantity != 'risk_level'").set_index("factor")
    assert result.diagnostics.converged and result.diagnostics.engine == "nuts"
    assert found.lower["job"] < 3 < found.upper["job"]
    assert found.lower["household_sd"] < 1.5 < found.upper["household_sd"]


@pytest.mark.parametrize("copies", [1, 4])
def test_copied_visits_widen_the_limits_by_the_root_of_their_number(copies):
    rows, _ = households(1500)
    original = np.repeat(np.arange(len(rows.day)), copies)
    cells, cell = risk.collapse(rows.take(original))
    widening = risk.robust_widening(cells, cell, rows.positive[original], original)
    assert widening == pytest.approx([np.sqrt(copies)], rel=0.05)


def test_adjacent_categories_are_brmss():
    for row in pd.read_csv(FIXTURES / "r_risk_acat.csv").to_numpy():
        thresholds = (-row[:2] - [7, 8]) / [1, 2]
        cells = OrdinalCells(np.zeros((1, 0)), np.zeros((1, 0)), {}, None)
        found = [
            AdjacentCategories(replace(cells, counts=one[None])).log_density(thresholds)[0]
            for one in np.eye(3)
        ]
        np.testing.assert_allclose(np.exp(found), row[2:], rtol=1e-9)


def test_the_ordinal_gradient():
    rng = np.random.default_rng(1)
    model = AdjacentCategories(
        OrdinalCells(np.eye(4), rng.normal(size=(4, 2)), {}, rng.poisson(9, (4, 3)))
    )
    point = rng.normal(0, 0.3, 10) - np.r_[np.zeros(8), 5, 4]
    numeric = numeric_jacobian(lambda x: model.log_density(x)[0], point)
    np.testing.assert_allclose(model.log_density(point)[1], numeric, atol=1e-5)


def ordinal_truth():
    """The job, its effect on each transition, and each job's chances of the three categories."""
    job, true = np.array([[0.0], [1.0]]), np.array([3.0, 0.7])
    first, second = (1 - np.exp(-np.array([0.004, 0.8]) * true**job)).T
    chances = np.column_stack([(1 - first) * (1 - second), first * (1 - second), first * second])
    return job, true, chances / chances.sum(axis=1, keepdims=True)


def test_the_ordinal_model_recovers_each_transitions_effect():
    job, true, chances = ordinal_truth()
    counts = np.random.default_rng(1).multinomial(200_000, chances)
    cells = OrdinalCells(np.zeros((2, 0)), job, {"factor": ["job"], "level": ["yes"]}, counts)
    found = fit_ordinal(cells, 1.0, Sampling(1, 4, 500), lambda _: None).estimates.to_pandas()
    np.testing.assert_allclose(found.estimate, true, rtol=0.15)
    assert ((found.lower < true) & (true < found.upper)).all()


@pytest.mark.parametrize("copies", [1, 4])
def test_copied_visits_widen_the_ordinal_limits_by_the_root_of_their_number(copies):
    counts = np.array([[20_000, 300, 200], [8000, 400, 500]])
    cell, category = np.divmod(np.repeat(np.arange(6), counts.ravel() * copies), 3)
    cells = OrdinalCells(np.zeros((2, 0)), np.array([[0.0], [1.0]]), {}, counts * copies)
    widening = ordinal_widening(cells, cell, category, np.arange(len(cell)) // copies)
    np.testing.assert_allclose(widening, np.sqrt(copies), rtol=0.03)


def test_on_clustered_swabs_only_the_ordinal_models_widened_limits_hold():
    """Households of one to four swabs share a category. The limits here are the Laplace fit's."""
    (job, true, chances), rng, errors, widenings = ordinal_truth(), np.random.default_rng(1), [], []
    for _ in range(100):
        kind = np.repeat(np.arange(6), rng.multinomial(60_000, chances).ravel())
        household = np.repeat(np.arange(len(kind)), rng.integers(1, 5, len(kind)))
        cells = OrdinalCells(np.zeros((2, 0)), job, {}, np.bincount(kind[household]).reshape(2, 3))
        model = AdjacentCategories(cells)
        found = laplace.approximate(model.prior, model)
        errors.append(np.abs(found.mode[:2] - np.log(true)) / np.diag(found.covariance)[:2] ** 0.5)
        widenings.append(ordinal_widening(cells, *np.divmod(kind[household], 3), household)[:, 0])
    assert np.mean(np.array(errors) < 1.96) < 0.85
    assert 0.91 < np.mean(np.array(errors) / widenings < 1.96) < 0.99


def log_limits(name, engine, draws):
    rows, household = households(3000, n_regions=7)
    given = name, rows, household if name == "model_2" else None, 1.0
    fit = risk.fit_risk_factors(*given, Sampling(1, 4, draws, engine), lambda _: None)
    limits = fit.estimates.to_pandas()[["lower", "estimate", "upper"]].dropna()
    return fit.diagnostics, np.log(limits).reset_index(drop=True)


@pytest.mark.parametrize("name", ["model_1", "model_2"])
def test_where_laplace_is_taken_it_agrees_with_nuts(name):
    """The reference is `log_limits(name, "nuts", 5000)`, which takes minutes."""
    exact = pd.read_csv(FIXTURES / "nuts_risk.csv").query("model == @name").reset_index()
    diagnostics, ours = log_limits(name, "auto", 5000)
    assert diagnostics.engine == "laplace"
    width = exact.upper - exact.lower
    assert ((ours.estimate - exact.estimate).abs() / (width / 3.92)).max() < 0.15
    assert ((ours.upper - ours.lower) / width).between(0.9, 1.1).all()
