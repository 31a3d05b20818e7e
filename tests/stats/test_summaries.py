import arviz
import numpy as np
import pytest
from scipy import signal

from episurvey.stats.convergence import rhat_and_ess
from episurvey.stats.fit import Diagnostics
from episurvey.stats.summary import growth_rate, interval


@pytest.mark.parametrize(
    ("correlation", "shift", "stretch"),
    [(0, 0, 1), (0.8, 0, 1), (-0.4, 0, 1), (0, 0.2, 1), (0, 0, 3)],
)
def test_diagnostics_are_arvizs(correlation, shift, stretch):
    noise = np.random.default_rng(1).normal(size=(3, 4, 1000))
    draws = signal.lfilter([1], [1, -correlation], noise)
    draws[:, 0] = draws[:, 0] * stretch + shift
    draws = draws.astype(np.float32).astype(float)  # the fits report in single precision
    rhat, ess = rhat_and_ess(draws.reshape(3, -1), chains=4)
    np.testing.assert_allclose(rhat, [arviz.rhat(each) for each in draws], rtol=1e-6)
    np.testing.assert_allclose(ess, [arviz.ess(each) for each in draws], rtol=0.01)


@pytest.mark.parametrize("length", [50, 51, 333])
def test_diagnostics_are_arvizs_with_ties_and_an_odd_number_of_draws(length):
    draws = np.random.default_rng(1).normal(size=(5, 3, length)).round(1).astype(np.float32)
    rhat, ess = rhat_and_ess(draws.reshape(5, -1), chains=3)
    np.testing.assert_allclose(rhat, [arviz.rhat(each.astype(float)) for each in draws], rtol=1e-6)
    np.testing.assert_allclose(ess, [arviz.ess(each) for each in draws], rtol=0.01)


@pytest.mark.parametrize(("spoilt", "value"), [(4000, 0.5), (1, np.nan), (1, -np.inf)])
def test_a_quantity_that_never_moves_or_is_not_finite_has_not_converged(spoilt, value):
    draws = np.random.default_rng(1).normal(size=(2, 4000)).astype(np.float32)
    draws[1, :spoilt] = value
    figures = zip(*rhat_and_ess(draws, chains=4), strict=True)
    assert [Diagnostics(*own, 0).converged for own in figures] == [True, False]


@pytest.mark.parametrize(
    "figures", [(1.011, 400, 0), (1.01, 399, 0), (1.01, 400, 1), (np.nan, 400, 0)]
)
def test_each_criterion_can_fail_a_fit(figures):
    assert Diagnostics(1.01, 400, 0).converged
    assert not Diagnostics(*figures).converged


@pytest.mark.parametrize("precision", [np.float32, np.float64])
@pytest.mark.parametrize("shape", [(4000,), (5, 333), (2, 3, 50), (3, 1), (0, 9)])
@pytest.mark.parametrize("form", [np.negative, np.round, np.zeros_like, lambda x: x**30])
def test_interval_is_numpys(precision, shape, form):
    draws = form(np.random.default_rng(1).gamma(2, size=shape)).astype(precision)
    expected = np.quantile(draws.astype(float), [0.5, 0.025, 0.975], axis=-1)
    np.testing.assert_allclose(list(interval(draws).values()), expected)


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_a_draw_that_is_not_finite_counts_as_the_largest(value):
    draws = np.r_[np.arange(100), value, np.arange(100, 200)].astype(np.float32)
    assert interval(draws) == pytest.approx({"estimate": 100, "lower": 5, "upper": 195})


def test_growth_is_the_derivative_of_the_log_at_the_ends_too():
    days = np.arange(10.0)[:, None]
    rate = growth_rate(np.exp(-5 + 0.1 * days - 0.01 * days**2))
    np.testing.assert_allclose(rate, 0.1 - 0.02 * days, atol=1e-12)
