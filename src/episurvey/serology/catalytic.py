"""The force of infection, from seropositivity by age: three catalytic models, in plain PyMC."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from scipy import stats

from episurvey.engines import Posterior, Progress, Sampling
from episurvey.fits.job import Result, estimates
from episurvey.model.custom import posterior_of
from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.misclassification import Accuracy
from episurvey.stats.psis import leave_one_out
from episurvey.stats.summary import interval

MODELS = ("constant", "by_year", "by_age")
# Small steps, since a high force is refuted abruptly by any old person with no antibodies.
_ATTEMPTS = ((500, 0.97, 1), (1000, 0.995, 1))
_MOST_STEPS, _STEP, _OPEN_BAND_YEARS = 20, 0.2, 15


@dataclass(frozen=True)
class Serosurveys:
    """One entry for each band of age in each survey."""

    year: Floats  # of the survey, with its fraction
    age_from: Floats
    age_to: Floats  # NaN for an open band
    tested: Floats
    positive: Floats

    def single_years(self) -> tuple[Ints, Floats]:
        """Splits the bands into single years of age: each year's band, and its middle age."""
        last = np.where(np.isnan(self.age_to), self.age_from + _OPEN_BAND_YEARS, self.age_to)
        ages = [
            np.arange(first, end + 1) + 0.5 for first, end in zip(self.age_from, last, strict=True)
        ]
        return np.repeat(np.arange(len(ages)), list(map(len, ages))), np.concatenate(ages)

    def edges(self, model: str) -> Floats:
        """The years or ages at which the force may change."""
        band, age = self.single_years()
        start = 0 if model == "by_age" else math.floor((self.year[band] - age).min())
        end = math.ceil(age.max() if model == "by_age" else self.year.max())
        step = end - start if model == "constant" else math.ceil((end - start) / _MOST_STEPS)
        return np.append(np.arange(start, end, step, dtype=float), end)

    def exposure(self, model: str, year: Floats, age: Floats) -> Floats:
        """People x steps: the years that each has lived in each step, the earliest first."""
        born, edges = 0 * age if model == "by_age" else year - age, self.edges(model)
        return np.diff(np.clip(edges, born[:, None], (born + age)[:, None]), axis=1)


def seropositive(exposure: Floats, force: Any, reversion: Any) -> Any:
    """The share seropositive: those infected in each step, less those who have since reverted.

    `force` and `reversion` are arrays of draws, or tensors.
    """
    if reversion is None:
        return -np.expm1(-(force @ exposure.T))
    leaving = exposure * (force + reversion)[..., None, :]
    staying = np.exp(-(leaving @ np.tri(exposure.shape[1], k=-1)))
    return (-np.expm1(-leaving) * staying * (force / (force + reversion))[..., None, :]).sum(
        axis=-1
    )


def force_of(level: Any, z: Any, exposure: Floats) -> Any:
    """The force in each step: the softplus of a heavy-tailed random walk, which allows jumps.

    The walk is anchored at the step with most exposure, where the data say most.
    """
    walk = np.tri(exposure.shape[1], exposure.shape[1] - 1, -1)
    steps = _STEP * z * np.sqrt(1 + z * z)
    return np.log1p(np.exp(level + steps @ (walk - walk[exposure.sum(axis=0).argmax()]).T))


def catalytic_models(surveys: Serosurveys, accuracy: Accuracy, has_reversion: bool) -> Any:
    """The three independent models in one PyMC graph, so that it is compiled once."""
    from episurvey.engines.pymc import pm

    with pm.Model(check_bounds=False) as models:
        for name in MODELS:
            with pm.Model(name, check_bounds=False):
                given = {"level": pm.Normal("level", math.log(0.02), 2, shape=1)}
                if (n_steps := len(surveys.edges(name)) - 2) > 0:
                    given["z"] = pm.Normal("z", shape=n_steps)
                if has_reversion:
                    given["reversion"] = pm.Exponential("reversion", 50, shape=1)
                for measure, prior in vars(accuracy).items():
                    if prior.a + prior.b < 1e8:  # or else it is exact
                        given[measure] = pm.Beta(measure, prior.a, prior.b, shape=1)
                seen = _predicted(surveys, name, accuracy, given)[1]
                pm.Binomial("positive", surveys.tested, seen, observed=surveys.positive)
    return models


def _predicted(
    surveys: Serosurveys, model: str, accuracy: Accuracy, given: Mapping[str, Any]
) -> tuple[Any, Any]:
    """The force, and each band's chance of a positive result. From tensors, or from draws."""
    band, age = surveys.single_years()
    exposure, level = surveys.exposure(model, surveys.year[band], age), given["level"]
    force = force_of(level, given["z"], exposure) if "z" in given else np.exp(level)
    true = seropositive(exposure, force, given.get("reversion"))
    if len(band) > len(surveys.tested):
        true = true @ (np.eye(len(surveys.tested))[band] / np.bincount(band))
    sensitivity, specificity = (
        given.get(name, prior.a / (prior.a + prior.b)) for name, prior in vars(accuracy).items()
    )
    return force, sensitivity * true + (1 - specificity) * (1 - true)


def fit_force(
    surveys: Serosurveys,
    accuracy: Accuracy,
    has_reversion: bool,
    key: dict[str, str],
    sampling: Sampling,
    progress: Progress,
) -> Result:
    from episurvey.engines import pymc as engine

    with engine.GRAPHS:
        models = catalytic_models(surveys, accuracy, has_reversion)
    found: dict[str, Floats] = {}

    def judge(draws: engine.Draws, divergences: int) -> Posterior:
        found.update(draws)
        for model in MODELS:
            given = {k.partition("::")[2]: v for k, v in draws.items() if k.startswith(model)}
            predicted = _predicted(surveys, model, accuracy, given)
            found[f"{model}::force"], found[f"{model}::seen"] = predicted
        points = np.hstack([found[f"{model}::force"] for model in MODELS])
        return posterior_of(points, sampling, divergences)

    diagnostics, tables = engine.fit(models, judge, sampling, progress, _ATTEMPTS).diagnostics, []
    counts = surveys.positive[:, None], surveys.tested[:, None]
    elpds = {
        model: leave_one_out(stats.binom.logpmf(*counts, found[f"{model}::seen"].T))[0].sum()
        for model in MODELS
    }
    for model in MODELS:
        force, edges = found[f"{model}::force"], surveys.edges(model)
        labels = {**key, "model": model, "elpd": elpds[model] - max(elpds.values())}
        years = np.arange(edges[0], edges[-1], dtype=int)
        at = {} if model == "constant" else {model.removeprefix("by_"): years}
        step = np.searchsorted(edges, years, "right") - 1 if at else [0]
        tables.append(estimates(quantity="force", **labels, **at, **interval(force.T[step])))
        ages = np.arange(math.ceil(surveys.single_years()[1].max()))
        middles = ages.astype(np.float64) + 0.5
        exposure = surveys.exposure(model, np.full(len(ages), surveys.year.max()), middles)
        reversion = found[f"{model}::reversion"] if has_reversion else None
        curves = seropositive(exposure, force, reversion).T.clip(0, 1)
        tables.append(estimates(quantity="by_age", **labels, age=ages, **interval(curves)))
        if reversion is not None:
            figures = {"parameter": f"{model}_seroreversion", "level": "all"}
            tables.append(estimates(quantity="parameter", **figures, **interval(reversion.T)))
    return Result(pa.concat_tables(tables), {}, diagnostics)
