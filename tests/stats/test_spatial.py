"""BYM2 against its definition, and against Stan's case study of lip cancer in Scotland."""

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, special

from episurvey.engines import Reporting, Sampling, laplace
from episurvey.stats.likelihood import Binomial
from episurvey.stats.predictor import CONSTANT, Place, Term, assemble
from episurvey.stats.priors import fixed, half_normal
from episurvey.stats.spatial import Mixing, spectrum
from tests.support.studies import shared

# A path of three, a triangle with a tail, and an island. One pair is given twice.
PAIRS = np.array([[0, 1], [2, 1], [3, 4], [4, 5], [5, 3], [5, 6], [1, 0]])


def test_each_component_is_scaled_apart_and_an_island_is_independent():
    path = [[1, -1, 0], [-1, 2, -1], [0, -1, 1]]
    tailed = [[2, -1, -1, 0], [-1, 2, -1, 0], [-1, -1, 3, -1], [0, 0, -1, 1]]
    inverses = [np.linalg.pinv(np.array(laplacian, float)) for laplacian in (path, tailed)]
    scaled = [inverse / np.exp(np.log(np.diag(inverse)).mean()) for inverse in inverses]
    vectors, variances = spectrum(8, PAIRS)
    np.testing.assert_allclose(
        vectors * variances @ vectors.T, linalg.block_diag(*scaled, 1), atol=1e-5
    )
    np.testing.assert_allclose(vectors @ vectors.T, np.eye(8), atol=1e-12)


def test_the_prior_puts_two_thirds_of_the_share_below_a_half():
    side = np.arange(100).reshape(10, 10)
    pairs = np.vstack([np.c_[grid[:-1].ravel(), grid[1:].ravel()] for grid in (side, side.T)])
    mixing = Mixing.penalised(spectrum(100, pairs)[1])
    assert mixing.value(special.ndtri(2 / 3)) == pytest.approx(0.5, abs=0.01)
    assert (np.diff(mixing.value(np.linspace(-6, 6, 99))) >= -1e-12).all()


def test_the_scottish_lip_cancer_posterior():
    """Under that study's priors. A binomial of very many trials stands in for its Poisson."""
    table = pd.read_csv(shared("districts/scotland_lip.csv"))
    vectors, structured = spectrum(
        56, pd.read_csv(shared("districts/scotland_lip_edges.csv")).to_numpy() - 1
    )
    mixing = Mixing.under(structured, lambda chance: np.sin(np.pi * chance / 2) ** 2)
    terms = [
        Term("area", 0, vectors * np.sqrt(mixing.at_median), CONSTANT, half_normal(5), (mixing,)),
        Term("slope", 0, table[["x"]].to_numpy(), CONSTANT, fixed(5)),
        Term("intercept", 1, CONSTANT, CONSTANT, fixed(5)),
    ]
    predictor, zeros = assemble(terms, np.log(1e-5)), np.zeros(56, int)
    places = [Place(np.arange(56), zeros), Place(zeros, zeros)]
    likelihood = Binomial(
        predictor, places, table.expected.to_numpy() * 1e5, table.observed.to_numpy(float)
    )
    reporting = Reporting(lambda draws: np.exp(predictor.at(places, draws).T).astype(np.float32))
    posterior = laplace.fit(likelihood, reporting, Sampling(1, 4, 4000), lambda _: None)
    ours = predictor.prior.named(posterior.theta) | {"slope": posterior.coefficients[:, -2]}
    theirs = {
        "slope": (0.365, 0.134),
        "area_sd": (0.514, 0.089),
        "area_spatial_share": (0.878, 0.144),
    }
    for name, (mean, sd) in theirs.items():
        assert (ours[name].mean(), ours[name].std()) == pytest.approx((mean, sd), abs=0.2 * sd)
