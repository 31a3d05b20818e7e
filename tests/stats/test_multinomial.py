import numpy as np
import pytest
from scipy import special

from episurvey.stats.multinomial import Multinomial
from episurvey.stats.predictor import CONSTANT, Place, Term, assemble
from episurvey.stats.priors import fixed


@pytest.mark.parametrize("scale", [1, 500])
def test_the_kernel_is_a_softmax_regression(scale):
    rng, n_days, size = np.random.default_rng(1), 5, 3
    days = np.linspace(-1, 1, n_days)
    predictor = assemble(
        [
            Term("slope", 0, np.eye(size), days[:, None], fixed(1)),
            Term("level", 0, np.eye(size), CONSTANT, fixed(1)),
        ]
    )
    day, category = np.indices((n_days, size)).reshape(2, -1)
    counts = rng.integers(0, 20, (n_days, size)).astype(float)
    totals = counts.sum(axis=1).repeat(size)
    likelihood = Multinomial(predictor, [Place(category, day)], totals, counts.ravel(), size)
    point = scale * rng.normal(size=2 * size)
    logs = special.log_softmax(np.outer(days, point[:size]) + point[size:], axis=1)
    residuals = counts - counts.sum(axis=1, keepdims=True) * np.exp(logs)
    slopes = np.r_[days @ residuals, residuals.sum(axis=0)]
    value, gradient = likelihood.log_density(point)
    assert value == pytest.approx((counts * logs).sum())
    assert gradient == pytest.approx(slopes)
    assert likelihood.gradients(point[:, None])[:, 0] == pytest.approx(slopes)
