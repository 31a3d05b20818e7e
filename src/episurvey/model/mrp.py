"""Multilevel regression and poststratification: a specification, fitted to a survey."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from episurvey.engines import Posterior, Progress, Reporting, Sampling, laplace, nuts
from episurvey.fits.job import Job
from episurvey.model.components import PREDICTORS, Component, components
from episurvey.model.layout import Layout
from episurvey.model.local import Areas
from episurvey.model.spec import AREA, NOISE, Spec
from episurvey.model.survey import Survey
from episurvey.model.variables import Variable, effect_name
from episurvey.stats.arrays import Floats, Ints, Singles
from episurvey.stats.clustering import Clustering, Clusters, estimate_clustering
from episurvey.stats.likelihood import DENSE_LIMIT, Binomial
from episurvey.stats.misclassification import Accuracy, MisclassifiedBinomial
from episurvey.stats.poststratify import Weights, poststratify
from episurvey.stats.predictor import nuisance
from episurvey.stats.ridge import Ridge

_MANY_SAMPLES = 20_000  # with fewer, an imperfect test's ridge is too broad to be worth following

Derived = Callable[[Singles], Iterable[Singles]]


@dataclass(frozen=True)
class Model:
    """A specification, its data, and the allowances for clustering and for an imperfect test."""

    spec: Spec
    survey: Survey
    clustering: Clustering = field(default_factory=Clustering)
    accuracy: Accuracy | None = None

    @cached_property
    def components(self) -> list[Component]:
        return components(self.spec, self.survey)

    @cached_property
    def layout(self) -> Layout:
        last = [nuisance("accuracy", 2)] if self.accuracy else []
        return Layout.of(self.components, last, self.survey.population, self.spec.offset)

    @cached_property
    def likelihood(self) -> Binomial:
        return self._likelihood(self.clustering.tempering)

    def clustered(self, clusters: Clusters) -> "Model":
        """The same model, with its clustering estimated from the swabs' clusters.

        The sandwich estimator needs dense matrices. So a model of areas, or a very large one, takes
        the design effect of a reduced model without the areas or without its largest terms.
        """
        others = tuple(effect for effect in self.spec.effects if AREA not in effect.factors)
        if others == self.spec.effects:
            sizes = {part.term.name: part.term.size for part in self.components}
            if sum(sizes.values()) <= DENSE_LIMIT:
                return replace(self, clustering=estimate_clustering(self._likelihood, clusters))
            largest = max(others, key=lambda effect: sizes.get(effect.name, 0))
            others = tuple(effect for effect in others if effect is not largest)
        smaller = replace(self, spec=replace(self.spec, effects=others)).clustered(clusters)
        return replace(self, clustering=Clustering.stated(smaller.clustering.design_effect))

    def poststratify(
        self, weights: Weights, coefficients: Floats, days: slice | Ints = slice(None)
    ) -> Singles:
        """Population-weighted prevalence, without the days' noise: margins x days x draws."""
        layout, is_logit = self.layout, self.spec.link == "logit"
        if (noise := layout.predictor.prior.part(NOISE)).stop:
            coefficients = coefficients.copy()
            coefficients[:, noise] = 0
        return poststratify(
            layout.predictor, layout.levels, weights, coefficients, logit_link=is_logit, points=days
        )

    def sample(
        self,
        weights: Weights,
        sampling: Sampling,
        progress: Progress,
        derived: Derived = lambda _: (),
        days: slice = slice(None),
    ) -> Posterior:
        """Draws from the engine that `sampling` names.

        `auto` keeps the Laplace approximation if it is close enough, and otherwise runs NUTS.
        Convergence is judged on the margins of `weights` on `days`, and on what is `derived` from
        them.
        """
        report = partial(self.poststratify, weights, days=days)
        areas, likelihood = Areas.of(self.survey), self.likelihood
        local = partial(self.poststratify, areas.weights, days=areas.days) if areas else None
        reporting = Reporting(report, derived, self.clustering.reshaping, local)
        prior, engine = likelihood.predictor.prior, sampling.engine
        if engine == "pymc":
            from episurvey.model import plain  # PyMC takes seconds to import

            return plain.sample(self, reporting, sampling, progress)
        suits_nuts = prior.edges[-1] <= DENSE_LIMIT and not prior.n_shapes
        if engine == "nuts" and not (suits_nuts or areas):
            raise ValueError("it is too large for nuts. Set sampler.engine to auto or laplace")
        approximate = partial(laplace.fit, likelihood, reporting, sampling, progress)
        if not suits_nuts or (engine == "laplace" and not self.spec.is_exact):
            return approximate()
        may_approximate = engine == "auto" and not (self.spec.is_exact or self.accuracy)
        if may_approximate and (posterior := laplace.if_close(approximate, sampling, progress)):
            return posterior
        shear = None
        is_ridged = self.survey.n_days == 1 and self.survey.tested.sum() > _MANY_SAMPLES
        if isinstance(likelihood, MisclassifiedBinomial) and likelihood.logit_link and is_ridged:
            shear = partial(Ridge, likelihood)
        return nuts.fit(prior, likelihood, reporting, sampling, progress, shear=shear)

    def chances(self, coefficients: Floats) -> Iterator[Singles]:
        """Each sample cell's chance of a positive result, as cells x a few draws at a time."""
        return self.likelihood.chances(np.ascontiguousarray(coefficients.T))

    def variables(self, coefficients: Floats, theta: Floats, *, daily: bool) -> list[Variable]:
        """The hyperparameters and effects, under their names in the PyMC model.

        Unless `daily`, an effect is averaged over the days, and the shared curves, the areas'
        curves and the levels' separate smooths are left out.
        """
        prior, population = self.layout.predictor.prior, self.survey.population
        hyperparameters, found = prior.named(theta), []
        for part in self.components:
            term = part.term
            for suffix in ("sd", *(shape.name for shape in term.shapes)):
                if (name := f"{term.name}_{suffix}") in hyperparameters:
                    found.append(Variable(name, {}, hyperparameters[name], part.level))
            weights = coefficients[:, prior.part(term.name)]
            is_curve = len(term.basis) > 1 and (AREA in part.factors or not part.factors)
            if term.name == PREDICTORS:
                names = {"predictor": population.factor(AREA).predictor_names}
                found.append(Variable("area_slope", names, weights))
            elif daily or not (part.level or is_curve):
                found.append(self._effect(part, weights, daily=daily))
        if isinstance(self.likelihood, MisclassifiedBinomial):
            rates = np.array([self.likelihood.rates(draw) for draw in coefficients[:, -2:]])
            found += [
                Variable(name, {}, rates[:, i, 0])
                for i, name in enumerate(("sensitivity", "specificity"))
            ]
        return found

    def pymc(self) -> Any:
        from episurvey.model import plain

        return plain.plain_model(self)

    def _effect(self, part: Component, weights: Floats, *, daily: bool) -> Variable:
        """A term's effect on the link's scale, from the draws of its coefficients."""
        term, population = part.term, self.survey.population
        coords: dict[str, Any] = {name: population.factor(name).levels for name in part.factors}
        basis = term.basis if daily else term.basis.mean(axis=0, keepdims=True)
        if len(basis) > 1:
            coords["date"] = self.survey.dates
        contrasts = weights.reshape(-1, basis.shape[1]) @ basis.T
        draws = np.tensordot(contrasts.reshape(len(weights), -1, len(basis)), term.loadings, (1, 1))
        draws = draws.transpose(0, 2, 1).reshape(-1, *map(len, coords.values()))
        draws += self.spec.offset * (term.name == "intercept")
        return Variable(effect_name(term.name), coords, draws)

    def _likelihood(self, tempering: float) -> Binomial:
        survey, is_logit = self.survey, self.spec.link == "logit"
        given = self.layout.predictor, self.layout.places(survey)
        counts = survey.tested / tempering, survey.positive / tempering
        if self.accuracy is None:
            return Binomial(*given, *counts, logit_link=is_logit)
        return MisclassifiedBinomial(*given, *counts, self.accuracy, logit_link=is_logit)


def clustered_job(job: Job, clusters: Clusters | None) -> Job:
    """Has a job whose first argument is a model estimate its clustering before the fit.

    That step runs on this machine, so the clusters' rows never reach a remote worker.
    """
    if clusters is None:
        return job
    return replace(job, arguments=(clusters, *job.arguments), prepare=_with_clustering)


def _with_clustering(clusters: Clusters, model: Any, *rest: object) -> tuple[object, ...]:
    return model.clustered(clusters), *rest
