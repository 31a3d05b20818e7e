from dataclasses import replace

import arviz
import numpy as np
import pytest
from scipy import signal

from episurvey.engines import Diagnostics, Reporting
from episurvey.stats.convergence import rhat_and_ess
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
    rhat, ess, tail = rhat_and_ess(draws.reshape(3, -1), chains=4)
    np.testing.assert_allclose(
        tail, [arviz.ess(chains, method="tail") for chains in draws], rtol=0.01
    )
    np.testing.assert_allclose(rhat, [arviz.rhat(chains) for chains in draws], rtol=1e-6)
    np.testing.assert_allclose(ess, [arviz.ess(chains) for chains in draws], rtol=0.01)


@pytest.mark.parametrize("length", [50, 51, 333])
def test_diagnostics_are_arvizs_with_ties_and_an_odd_number_of_draws(length):
    draws = np.random.default_rng(1).normal(size=(5, 3, length)).round(1).astype(np.float32)
    rhat, ess, _ = rhat_and_ess(draws.reshape(5, -1), chains=3)
    np.testing.assert_allclose(
        rhat, [arviz.rhat(chains.astype(float)) for chains in draws], rtol=1e-6
    )
    np.testing.assert_allclose(ess, [arviz.ess(chains) for chains in draws], rtol=0.01)


@pytest.mark.parametrize(("spoilt", "value"), [(4000, 0.5), (1, np.nan), (1, -np.inf)])
def test_a_quantity_that_never_moves_or_is_not_finite_has_not_converged(spoilt, value):
    draws = np.random.default_rng(1).normal(size=(2, 4000)).astype(np.float32)
    draws[1, :spoilt] = value
    figures = zip(*rhat_and_ess(draws, chains=4), strict=True)
    assert [Diagnostics(*values, 0).converged for values in figures] == [True, False]


@pytest.mark.parametrize(
    "fault",
    [
        {"max_rhat": 1.011},
        {"max_rhat": np.nan},
        {"min_ess": 399},
        {"min_tail_ess": 399},
        {"divergences": 1},
    ],
)
def test_each_criterion_can_fail_a_fit(fault):
    barely = Diagnostics(1.01, 400, 400, 0)
    assert barely.converged
    assert not replace(barely, **fault).converged


def test_chains_that_stick_in_a_tail_have_not_converged():
    draws = np.random.default_rng(1).normal(size=(8, 500)).astype(np.float32)
    for half in draws:  # the lowest twentieth come in one spell
        lowest = half < np.quantile(half, 0.05)
        half[:] = np.insert(half[~lowest], 200, half[lowest])
    found = (
        Reporting(lambda points: points.reshape(1, -1))
        .of_chains(draws, draws, 4, 0, "nuts")
        .diagnostics
    )
    assert found.max_rhat <= 1.01
    assert found.min_ess >= 400 > found.min_tail_ess
    assert not found.converged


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
