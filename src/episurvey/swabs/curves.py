"""Fits of positivity through time, and their draws as rows of estimates."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from episurvey.engines import Progress, Sampling
from episurvey.fits.job import Result, estimates
from episurvey.model.archive import pack
from episurvey.model.checking import Units
from episurvey.model.custom import PythonModel
from episurvey.model.local import Areas
from episurvey.model.mrp import Model
from episurvey.model.survey import ALL, USUAL_GROUPINGS, Margin, Survey
from episurvey.model.variables import parameter_rows
from episurvey.stats.arrays import Singles
from episurvey.stats.poststratify import Weights
from episurvey.stats.summary import derivative, growth_rate, interval

_KEPT_DRAWS = 1000


def fit_positivity(
    model: Model | PythonModel,
    outcome: str,
    report_by: Sequence[Sequence[str]],
    sampling: Sampling,
    progress: Progress,
) -> Result:
    """Daily positivity and growth, the fit's checks and parameters, and the draws to store.

    The curves are of the whole, of regions and of age groups. `report_by` adds other groupings.
    """
    survey, dates = model.survey, model.survey.dates
    margins, weights = survey.margins([*USUAL_GROUPINGS, *report_by])
    people = weights.totals()
    is_usual = [margin.keys() <= {"region", "age_group"} for margin in margins]
    curves = [i for i in range(len(margins)) if is_usual[i] and people[i].all()]
    posterior = model.sample(
        weights,
        sampling,
        progress,
        lambda series: (growth_rate(series[i]) for i in curves if len(dates) > 1),
    )
    tables = []
    for i, draws in enumerate(posterior.reported):
        if i in curves:
            key = {"outcome": outcome, "region": ALL, "age_group": ALL, **margins[i], "date": dates}
            tables.append(estimates(quantity="positivity", **key, **interval(draws)))
            tables += _growth(draws, key) if len(dates) > 1 else []
        elif not is_usual[i]:
            figures = interval(draws) | _swabs(survey, weights, i) | {"population": people[i]}
            key = {"outcome": outcome, **_group(margins[i]), "date": dates}
            tables.append(
                estimates(quantity="group_positivity", **key, **figures).filter(people[i] > 0)
            )
    if areas := Areas.of(survey):
        tables.append(areas.rows(model, posterior.coefficients, outcome=outcome))
    kept = _thinned(len(posterior.coefficients), posterior.coefficients.shape[1], sampling.chains)
    coefficients, theta = posterior.coefficients[kept], posterior.theta[kept]
    design_effect, rng = model.clustering.design_effect, np.random.default_rng(sampling.seed)
    tables.append(Units.of(survey, model.chances(coefficients)).rows(outcome, design_effect, rng))
    variables = model.variables(posterior.coefficients, posterior.theta, daily=False)
    tables.append(parameter_rows(variables, sampling.chains))
    stored = {
        "positivity": np.array([posterior.reported[i].take(kept, axis=-1) for i in curves]),
        **{n: np.array([margins[i].get(n, ALL) for i in curves]) for n in ("region", "age_group")},
        "date": dates,
        "outcome": np.array(outcome),
        "coefficients": coefficients,
        "theta": theta,
        "chains": np.array(sampling.chains),
        **pack(model),
    }
    return Result(pa.concat_tables(tables), stored, posterior.diagnostics, design_effect)


def fit_risk_trend(
    model: Model, factor: str, age_group: str, sampling: Sampling, progress: Progress
) -> Result:
    margins, weights = model.survey.margins([("level",)])
    posterior = model.sample(weights, sampling, progress)
    levels = np.array([[margin["level"]] for margin in margins])
    key = {"factor": factor, "level": levels, "age_group": age_group, "date": model.survey.dates}
    table = estimates(quantity="risk_trend", **key, **interval(posterior.reported))
    return Result(table, {}, posterior.diagnostics, model.clustering.design_effect)


def _thinned(n_draws: int, n_coefficients: int, chains: int) -> Any:
    """The positions of about `_KEPT_DRAWS`, as many from each chain. A vast model keeps fewer."""
    by_chain = np.arange(n_draws).reshape(chains, -1)
    wanted = _KEPT_DRAWS if n_coefficients < 10_000 else _KEPT_DRAWS // 4
    return by_chain[:, :: max(1, n_draws // wanted)].ravel()


def _group(margin: Margin) -> dict[str, str]:
    others = {name: level for name, level in margin.items() if name != "region"}
    factor, level = ":".join(others), ":".join(others.values())
    return {"region": margin.get("region", ALL), "factor": factor, "level": level}


def _swabs(survey: Survey, weights: Weights, margin: int) -> dict[str, Any]:
    """A margin's numbers of swabs and of positives on each day."""
    inside = (weights.margins == margin).any(axis=1)[survey.cell]
    counts = {"n_tested": survey.tested, "n_positive": survey.positive}
    return {k: np.bincount(survey.day[inside], v[inside], survey.n_days) for k, v in counts.items()}


def _growth(draws: Singles, key: dict[str, Any]) -> list[pa.Table]:
    """The growth rate of positivity, and where it surely rises, that of the force of infection."""
    growth = growth_rate(draws)
    rising = (growth > 0).mean(axis=-1)
    tables = [estimates(quantity="growth", **key, **interval(growth), probability_positive=rising)]
    # The preprint's equation 10, on the link's scale. It is singular where the slope is zero.
    slope = growth_rate(-np.log1p(-np.minimum(draws, np.float32(0.999999))))
    days = (slope > 0).mean(axis=-1) > 0.975
    if len(draws) > 2 and days.any():
        with np.errstate(divide="ignore", invalid="ignore"):
            force = interval(slope[days] + derivative(slope)[days] / slope[days])
        tables.append(
            estimates(quantity="force_growth", **key | {"date": key["date"][days]}, **force)
        )
    return tables
