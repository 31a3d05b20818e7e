"""Seroprevalence as a smooth curve, and from it the share ever infected."""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np
import pyarrow as pa
from scipy import integrate

from episurvey.engines import Progress, Sampling
from episurvey.fits.job import Result, estimates
from episurvey.model.mrp import Model
from episurvey.model.spec import Effect, Spec, effect
from episurvey.model.survey import ALL, USUAL_GROUPINGS
from episurvey.model.variables import parameter_rows
from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.priors import fixed, half_normal
from episurvey.stats.summary import interval

_DRIFTS = effect("age_group:time"), effect("region:time")
_CURVE = effect("time", half_normal(0.05)), Effect((), "slope", fixed(0.05))
SPEC = Spec(
    (*_DRIFTS, *_CURVE, effect("sex", fixed(1), "contrast"), Effect(sd=fixed(2.5))), "logit"
)


@dataclass(frozen=True)
class Waning:
    half_life: tuple[float, float, float]  # in days: the estimate and its 95% limits
    first_infections: date | None

    def ever_infected(self, seropositive: Singles, first: date, seed: int) -> Floats:
        """Adds back those who have seroreverted: their rate times the area under the curve.

        Days and draws are the last axes. Before the first day, seropositivity is taken to have
        risen in a straight line from the first infections.
        """
        estimate, lower, upper = self.half_life
        noise = np.random.default_rng(seed).standard_normal(seropositive.shape[-1])
        rate = math.log(2) / (estimate * np.exp(noise * math.log(upper / lower) / 3.92))
        area = integrate.cumulative_trapezoid(seropositive, axis=-2, initial=0)
        days_before = max((first - (self.first_infections or first)).days, 0)
        area += seropositive[..., :1, :] * days_before / 2
        return np.minimum(seropositive + rate * area, 1)


def fit_trend(
    model: Model, waning: Waning | None, key: dict[str, str], sampling: Sampling, progress: Progress
) -> Result:
    survey = model.survey
    margins, weights = survey.margins(USUAL_GROUPINGS)
    posterior, tables = model.sample(weights, sampling, progress), []
    for margin, draws in zip(margins, posterior.reported, strict=True):
        series: dict[str, Singles | Floats] = {"seropositive": draws}
        if waning:
            series["ever_infected"] = waning.ever_infected(draws, survey.first_date, sampling.seed)
        labels = {**key, "region": ALL, "age_group": ALL, **margin, "date": survey.dates}
        tables += [
            estimates(quantity=name, **labels, **interval(values))
            for name, values in series.items()
        ]
    variables = model.variables(posterior.coefficients, posterior.theta, daily=False)
    tables.append(parameter_rows((v for v in variables if not v.coords), sampling.chains))
    return Result(
        pa.concat_tables(tables), {}, posterior.diagnostics, model.clustering.design_effect
    )
