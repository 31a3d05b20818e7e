from datetime import date

import numpy as np
import pandas as pd
import pymc as pm
import pytest
from scipy import stats

from episurvey.engines import Sampling
from episurvey.model.mrp import Model
from episurvey.model.survey import Survey
from episurvey.serology.mrp import SPEC, fit_mrp
from episurvey.serology.odds import odds_ratios
from episurvey.serology.sample import Sample
from episurvey.serology.weighted import weighted_prevalence
from episurvey.stats import laplace
from episurvey.stats.adjust import adjusted_prevalence
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.stats.ridge import Ridge
from tests.support import written_out
from tests.support.densities import assert_same_posterior
from tests.support.surveys import grid, sampled

EUROIMMUN = Accuracy(Beta.from_panel(142, 29), Beta.from_panel(1114, 8))
PERFECT_PANEL = Accuracy(Beta.from_panel(50, 0), Beta.from_panel(200, 0))
FLAWLESS = Accuracy(Beta.from_panel(1e9, 0), Beta.from_panel(1e9, 0))


def limits(positive, tested, accuracy=EUROIMMUN):
    found = adjusted_prevalence(positive, tested, accuracy)
    return np.array([found["lower"], found["estimate"], found["upper"]])


def test_quadrature_agrees_with_pymc():
    with written_out.one_count(22, 757, EUROIMMUN):
        trace = pm.sample(
            10_000,
            chains=2,
            nuts_sampler="nutpie",
            target_accept=0.9,
            random_seed=1,
            progressbar=False,
        )
    sampled = np.quantile(trace.posterior["prevalence"], [0.025, 0.5, 0.975])
    np.testing.assert_allclose(limits(22, 757), sampled, atol=0.001)


@pytest.mark.parametrize("accuracy", [EUROIMMUN, PERFECT_PANEL])
@pytest.mark.parametrize(
    ("positive", "tested"), [(0, 100), (100, 100), (2, 1000), (1, 1), (70, 200)]
)
def test_edges_agree_with_weighted_prior_draws(positive, tested, accuracy):
    rng = np.random.default_rng(1)
    p, weight, rates = rng.beta(0.5, 0.5, 2_000_000), 1, []
    for prior in vars(accuracy).values():
        # Drawn wider than the prior, because some of these counts pull a rate far into its tail.
        wider = prior.a / 8, max(prior.b / 8, 0.5)
        rates.append(rng.beta(*wider, len(p)))
        weight *= rates[-1] ** (prior.a - wider[0]) * (1 - rates[-1]) ** (prior.b - wider[1])
    weight *= stats.binom.pmf(positive, tested, rates[0] * p + (1 - rates[1]) * (1 - p))
    below = [weight[p < limit].sum() / weight.sum() for limit in limits(positive, tested, accuracy)]
    np.testing.assert_allclose(below, [0.025, 0.5, 0.975], atol=0.01)


@pytest.mark.parametrize(("positive", "tested"), [(0, 50), (30, 100), (50_000, 1_000_000)])
def test_a_flawless_assay_gives_jeffreys_interval(positive, tested):
    below = stats.beta.cdf(
        limits(positive, tested, FLAWLESS), positive + 0.5, tested - positive + 0.5
    )
    np.testing.assert_allclose(below, [0.025, 0.5, 0.975], atol=0.005)


def test_a_million_samples_leave_the_assays_uncertainty():
    rng = np.random.default_rng(1)
    se, sp = (rng.beta(prior.a, prior.b, 400_000) for prior in vars(EUROIMMUN).values())
    expected = np.quantile((0.1 + sp - 1) / (se + sp - 1), [0.025, 0.5, 0.975])
    np.testing.assert_allclose(limits(100_000, 1_000_000), expected, atol=0.0003)


@pytest.mark.parametrize("positive", [0, 1000, 1_000_000])
def test_a_million_samples_at_odds_with_the_panels_stay_in_range(positive):
    lower, estimate, upper = limits(positive, 1_000_000)
    assert 0 < lower < estimate < upper < 1
    assert upper < 0.001 if positive <= 1000 else lower > 0.9999


@pytest.fixture
def sample():
    rng = np.random.default_rng(1)
    population = grid(region="abc", age_group=("young", "old"), sex="fm")
    return sampled(population, 1, 0.2, rng.integers(0, 4, 12) * 30, rng)


@pytest.mark.parametrize("follows_ridge", [False, True])
def test_mrp_has_the_written_out_models_posterior(sample, follows_ridge):
    def rename(values):
        shifts = values.pop("accuracy")
        pairs = zip(vars(EUROIMMUN).items(), shifts, strict=True)
        return values | {
            f"{name}_logodds__": np.log(b.a / b.b) + shift for (name, b), shift in pairs
        }

    likelihood = Model(SPEC, sample, accuracy=EUROIMMUN).likelihood
    predictor = likelihood.predictor
    ridge = Ridge(likelihood, laplace.approximate(predictor.prior, likelihood))
    model, shear = written_out.serology_mrp(sample, EUROIMMUN), ridge if follows_ridge else None
    assert_same_posterior(predictor.prior, likelihood, model, rename, shear)


@pytest.mark.parametrize(
    ("shares", "tested"),
    [([0.053, 0.047, 0.069, 0.11], 250_000), ([0.02], 1e6)],
)
def test_mrp_on_a_few_huge_cells_converges_to_the_assays_uncertainty(shares, tested):
    shares, cell = np.array(shares), np.arange(len(shares))
    population = grid(region="ab", age_group="ab") if len(shares) > 1 else grid()
    sizes = np.full(len(shares), float(tested))
    survey = Survey(population, date(2020, 5, 1), 0 * cell, cell, sizes, sizes * shares)
    found = fit_mrp(Model(SPEC, survey, accuracy=EUROIMMUN), Sampling(1, 4, 1000), print)
    assert found.diagnostics.converged
    rng = np.random.default_rng(1)
    se, sp = (rng.beta(prior.a, prior.b, 400_000) for prior in vars(EUROIMMUN).values())
    expected = np.quantile((shares.mean() + sp - 1) / (se + sp - 1), [0.5, 0.025, 0.975])
    whole = found.estimates.select(["estimate", "lower", "upper"]).to_pandas().iloc[0]
    np.testing.assert_allclose(whole, expected, atol=0.002)


def test_weighting_reports_empty_cells_and_bounds_a_zero():
    arrays = [np.reshape(x, (3, 1, 1)) * 1.0 for x in ([1, 1, 2], [50, 50, 0], [0, 0, 0])]
    found = pd.DataFrame(
        weighted_prevalence(Sample((("a", "b", "c"), ("all",), ("all",)), *arrays))
    )
    whole = found.iloc[0]
    assert (whole.estimate, whole.lower, whole.n_empty_cells, whole.population_covered) == (
        0,
        0,
        1,
        0.5,
    )
    assert whole.upper == pytest.approx(1 - 0.025 ** (1 / 100))
    assert np.isnan(found.estimate[3])


def test_factors_that_always_go_together_get_a_note():
    cells = pd.DataFrame(
        {"a": ["x", "y"], "b": ["p", "q"], "n_tested": [90, 50], "n_positive": [9, 20]}
    )
    rows = [row for row in odds_ratios(cells, {"a": None, "b": None}) if not row["is_reference"]]
    assert [row["note"] for row in rows] == ["cannot be told apart from other factors"] * 2
