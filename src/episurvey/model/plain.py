"""Any specification as an ordinary PyMC model, with named dimensions.

Each effect is non-centred: standard normal variables, times its SD, on its contrasts and its basis
in time. The other engines have the same posterior, which the tests hold them to.
"""

from typing import Any

import numpy as np
from scipy import special

from episurvey.engines import Posterior, Progress, Reporting, Sampling
from episurvey.engines import pymc as engine
from episurvey.engines.pymc import pm
from episurvey.model.components import Component
from episurvey.model.mrp import Model
from episurvey.model.spec import NOISE
from episurvey.model.variables import effect_name
from episurvey.stats.priors import SD


def plain_model(model: Model) -> pm.Model:
    survey, population = model.survey, model.survey.population
    coords = {factor.name: factor.levels for factor in population.factors}
    cells = {"cell": range(len(survey.day)), "population_cell": range(len(population.codes))}
    with engine.GRAPHS, pm.Model(coords=coords | cells | {"date": survey.dates}) as result:
        eta = np.zeros((len(population.codes), survey.n_days))
        noise = np.zeros(survey.n_days)
        for part in model.components:
            effect = _effect(part, model.spec.offset * (part.term.name == "intercept"))
            if part.term.name == NOISE:
                noise = effect[0]
            else:
                eta = eta + effect[population.combined(part.factors)]
        link = pm.math.invlogit if model.spec.link == "logit" else _inverse_cloglog
        pm.Deterministic("positivity", link(eta).T, dims=("date", "population_cell"))
        chance = link(eta[survey.cell, survey.day] + noise[survey.day])
        if accuracy := model.accuracy:
            sensitivity = pm.Beta("sensitivity", accuracy.sensitivity.a, accuracy.sensitivity.b)
            specificity = pm.Beta("specificity", accuracy.specificity.a, accuracy.specificity.b)
            chance = sensitivity * chance + (1 - specificity) * (1 - chance)
        pm.Binomial("n_positive", survey.tested, chance, observed=survey.positive, dims="cell")
        temper(result, model.clustering.tempering)
    return result


def temper(model: pm.Model, divisor: float) -> None:
    """Divides the model's log likelihood, to allow for clustering."""
    if divisor != 1:
        with model:
            logs = [pm.logp(rv, model.rvs_to_values[rv]).sum() for rv in model.observed_RVs]
            pm.Potential("tempering", (1 / divisor - 1) * pm.math.sum(logs))


def sample(model: Model, reporting: Reporting, sampling: Sampling, progress: Progress) -> Posterior:
    """Samples the PyMC form, and judges convergence on the reported quantities."""

    def judge(draws: engine.Draws, divergences: int) -> Posterior:
        found = from_draws(model, draws)
        return reporting.of_chains(*found, sampling.chains, divergences, "pymc")

    return engine.fit(plain_model(model), judge, sampling, progress)


def from_draws(model: Model, draws: engine.Draws) -> tuple[Any, Any]:
    """The PyMC model's free variables, as draws of the coefficients and of theta."""
    prior, size = model.layout.predictor.prior, len(draws["intercept_z"])
    columns = [np.log(draws[_excess_name(block.name, block.sd)]) for block in prior.learned]
    columns += [draws[f"{block.name}_{s.name}_z"] for block in prior.blocks for s in block.shapes]
    theta = np.reshape(columns, (-1, size)).T
    z = np.hstack([draws[f"{part.term.name}_z"].reshape(size, -1) for part in model.components])
    parts = [z * np.sqrt([prior.variances(draw)[: z.shape[1]] for draw in theta])]
    for name, beta in vars(model.accuracy).items() if model.accuracy else ():
        parts.append(special.logit(draws[name])[:, None] - np.log(beta.a / beta.b))
    return np.hstack(parts), theta


def _effect(part: Component, offset: float) -> Any:
    """Combinations of levels x days, or x 1 for an effect that is constant in time."""
    term, name, model = part.term, part.term.name, pm.modelcontext(None)
    sizes = {f"{name}_contrast": term.loadings.shape[1], f"{name}_basis": term.basis.shape[1]}
    model.add_coords({dimension: range(size) for dimension, size in sizes.items()})
    weights = _sd(name, term.sd) * pm.Normal(f"{name}_z", dims=tuple(sizes))
    for shape in term.shapes:
        x = pm.Normal(f"{name}_{shape.name}_z")
        pm.Deterministic(f"{name}_{shape.name}", shape.value(x))
        weights *= shape.variances(x) ** 0.5
    effect = offset + term.loadings @ weights @ term.basis.T
    dims = (*part.factors, *(["date"] if len(term.basis) > 1 else []))
    shown = effect.reshape([len(model.coords[dim]) for dim in dims]) if dims else effect[0, 0]
    pm.Deterministic(effect_name(name), shown, dims=dims)
    return effect


def _sd(name: str, sd: SD) -> Any:
    """A term's SD: a constant, or its floor plus a learned excess."""
    if not sd.learned:
        return sd.floor
    label = _excess_name(name, sd)
    excess = (
        pm.HalfNormal(label, sd.scale) if sd.power == 2 else pm.Exponential(label, 1 / sd.scale)
    )
    return pm.Deterministic(f"{name}_sd", sd.floor + excess) if sd.floor else excess


def _excess_name(name: str, sd: SD) -> str:
    return f"{name}_sd_excess" if sd.floor else f"{name}_sd"


def _inverse_cloglog(eta: Any) -> Any:
    return -(-eta.exp()).expm1()
