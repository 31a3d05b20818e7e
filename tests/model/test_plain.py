"""The PyMC model that a specification gives has the fast form's posterior."""

from dataclasses import replace

import numpy as np
import pytensor
import pytest

from episurvey.model.mrp import Model
from episurvey.model.plain import from_draws
from episurvey.model.spec import effect
from episurvey.model.survey import MISSING, Factor
from episurvey.serology.mrp import SPEC
from episurvey.stats.clustering import Clustering
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.stats.priors import exponential, fixed, half_normal
from episurvey.swabs.analyses import AGE_SURFACE, ANALYSES, MAIN, RISK_TREND
from tests.support.surveys import grid, sampled

ACCURACY = Accuracy(Beta(90, 10), Beta(990, 10))
LEVELS = {
    "region": "abc",
    "age_group": "yo",
    "sex": "fm",
    "ethnicity": "pq",
    "level": "xyz",
    "age": ("20", "21", "22", "23"),
    "band": Factor("band", ("1", "2", "3", MISSING), ordered=True),
    "job": "uvwxyz",
    "local_authority": Factor(
        "local_authority", tuple("klmno"), neighbours=np.array([[0, 1], [1, 2], [1, 3]])
    ),
}
BUILT_IN = {analysis.spec: name for name, analysis in reversed(ANALYSES.items()) if analysis.spec}
BUILT_IN |= {RISK_TREND: "risk_trends", AGE_SURFACE: "age_surface"}


def model_of(spec, n_days=12, tempering=1.0, accuracy=None):
    population, rng = (
        grid(**{name: LEVELS[name] for name in spec.factors}),
        np.random.default_rng(1),
    )
    tested = 20 * (rng.random((n_days, len(population.codes))) < 10 / len(population.codes))
    survey = sampled(population, n_days, 0.1, tested, rng)
    return Model(spec, survey, Clustering.stated(tempering), accuracy)


def assert_same_log_density(model):
    """Equal up to a constant. PyMC's variables are non-centred, so they have no Jacobian."""
    plain, prior, rng = model.pymc(), model.layout.predictor.prior, np.random.default_rng(2)
    outputs = [*plain.replace_rvs_by_values([plain["positivity"], *plain.free_RVs])]
    outputs += plain.logp(sum=False)
    mode = pytensor.compile.Mode("py", "fast_compile")
    function = plain.compile_fn(outputs, inputs=plain.value_vars, mode=mode)
    shapes, gaps = plain.eval_rv_shapes(), []
    _, weights = model.survey.margins([[factor.name for factor in model.survey.population.factors]])
    for _ in range(3):
        point = {rv.name: rng.normal(0, 0.15, shapes[rv.name]) for rv in plain.value_vars}
        point |= {name: point[name] - 2.5 for name in point if name == "time_sd_log__"}
        point |= {name: point[name] + 3 for name in point if name.endswith("logodds__")}
        positivity, *rest = function(point)
        free, density = rest[: len(plain.free_RVs)], sum(map(np.sum, rest[len(plain.free_RVs) :]))
        draws = {rv.name: value[None] for rv, value in zip(plain.free_RVs, free, strict=True)}
        (coefficients,), (theta,) = from_draws(model, draws)
        fast = model.likelihood.log_density(coefficients)[0] + prior.log_density(theta)
        gaps.append(fast - (coefficients**2 / prior.variances(theta)).sum() / 2 - density)
        ours = model.poststratify(weights, coefficients[None])[..., 0]
        np.testing.assert_allclose(ours.T, positivity, rtol=1e-5)
    assert np.ptp(gaps) < 1e-5


@pytest.mark.parametrize("spec", BUILT_IN, ids=BUILT_IN.get)
def test_every_built_in_curve(spec):
    assert_same_log_density(model_of(spec, tempering=1.0 if spec.is_exact else 1.8))


@pytest.mark.parametrize(
    ("spec", "n_days"), [(MAIN, 12), (SPEC, 1), (SPEC.with_terms(["band"]), 1)]
)
def test_with_an_imperfect_test(spec, n_days):
    assert_same_log_density(model_of(spec, n_days, accuracy=ACCURACY))


@pytest.mark.parametrize("seed", range(8))
def test_random_specifications(seed):
    rng, names = np.random.default_rng(seed), ["region", "age_group", "sex", "band", "job", "time"]
    terms = [":".join(rng.choice(names, rng.integers(1, 4), False)) for _ in range(3)]
    priors = [half_normal(0.3), exponential(0.5), fixed(0.2)]
    spec = MAIN.with_terms(terms).with_priors(dict(zip(terms, priors, strict=True)))
    smoothness = replace(spec.smoothness, length_scale_days=rng.choice([None, 10.0]))
    spec = replace(spec, link=rng.choice(["logit", "cloglog"]), smoothness=smoothness)
    assert_same_log_density(model_of(spec, 4, rng.choice([1.0, 2.0])))


def test_an_interaction_brings_its_factors_effects():
    added = MAIN.with_terms(["job:band", "time:job", "region:age_group", "sex"]).effects
    names = [term.name for term in added[: -len(MAIN.effects)]]
    assert names == ["job:band", "job:time", "region:age_group", "band"]


def test_an_ordered_factors_effects_are_a_random_walk():
    (part,) = model_of(replace(MAIN, effects=(effect("band"),))).components
    steps = np.diff(part.term.loadings[:3], axis=0)
    np.testing.assert_allclose(steps @ steps.T, np.eye(2), atol=1e-12)
    np.testing.assert_allclose(part.term.loadings[:3].sum(axis=0), 0, atol=1e-12)
