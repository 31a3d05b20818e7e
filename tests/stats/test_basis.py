import numpy as np
import pandas as pd
import pytest

from episurvey.stats import basis
from tests.support.studies import FIXTURES

DAYS = np.arange(190.0)


@pytest.mark.parametrize("k", [5, 6, 8, 10, 12])
def test_thin_plate_is_mgcvs_up_to_rotation(k):
    table = pd.read_csv(FIXTURES / "mgcv_thin_plate.csv").query("k == @k")
    reference = table.pivot(index="day", columns="column", values="value").to_numpy()
    penalised, linear = basis.mgcv_thin_plate(DAYS, DAYS, k)
    # A rotation leaves the prior covariance as it is. mgcv's scale is known to two digits.
    ours, theirs = penalised @ penalised.T, reference[:, :-1] @ reference[:, :-1].T
    scale = np.sqrt(np.trace(ours) / np.trace(theirs))
    assert scale == pytest.approx(1, abs=0.02)
    np.testing.assert_allclose(ours / scale**2, theirs, atol=1e-6)
    np.testing.assert_allclose(np.abs(linear / scale), np.abs(reference[:, -1:]), atol=1e-6)


def test_prediction_does_not_recentre():
    observed = np.repeat([0.0, 7, 14, 21, 50, 57], [9, 1, 1, 1, 1, 1])
    everywhere = np.hstack(basis.mgcv_thin_plate(observed, DAYS[:58], 5))
    np.testing.assert_allclose(everywhere[observed.astype(int)].mean(axis=0), 0, atol=1e-12)


@pytest.mark.parametrize("n_days", [120, 700, 1100])
def test_curvature_prior_does_not_depend_on_the_span(n_days):
    slopes = np.diff(basis.curvature(n_days, n_days // 10), axis=0)
    change = slopes[60:] - slopes[:-60]
    assert (change**2).sum(axis=1).mean() == pytest.approx(60, rel=0.15)


def test_matern_has_its_covariance():
    columns = basis.matern(DAYS, 45, 14)
    at_one_length_scale = (1 + np.sqrt(3)) * np.exp(-np.sqrt(3))
    assert columns[70] @ columns[70] == pytest.approx(1, abs=0.01)
    assert columns[70] @ columns[115] == pytest.approx(at_one_length_scale, abs=0.01)
