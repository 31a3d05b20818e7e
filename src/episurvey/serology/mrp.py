"""Multilevel regression and poststratification of seroprevalence, with the assay's error."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from episurvey.engines import Progress, Sampling
from episurvey.fits.job import Result, estimates
from episurvey.model.local import Areas
from episurvey.model.mrp import Model
from episurvey.model.spec import AREA, Effect, Spec, effect
from episurvey.model.survey import ALL, Survey
from episurvey.model.variables import parameter_rows
from episurvey.serology.sample import FACTORS
from episurvey.stats.priors import fixed
from episurvey.stats.summary import interval

# The effects sum to zero. Otherwise each could stand in for another, and large samples would leave
# their SDs a funnel too narrow to sample.
_LEVELS = tuple(map(effect, ("region:age_group", "age_group", "region")))
SPEC = Spec((*_LEVELS, effect("sex", fixed(1), "contrast"), Effect(sd=fixed(2.5))), "logit")


def simplified_if_large(spec: Spec, survey: Survey) -> Spec:
    """Drops `region:age_group` if it has thousands of cells, too many for the data to inform."""
    regions, ages = (len(survey.population.factor(name).levels) for name in ("region", "age_group"))
    if regions * ages <= 2000:
        return spec
    return replace(spec, effects=tuple(term for term in spec.effects if term != _LEVELS[0]))


def fit_mrp(model: Model, sampling: Sampling, progress: Progress) -> Result:
    names = [factor.name for factor in model.survey.population.factors if factor.name != AREA]
    margins, weights = model.survey.margins([(), *([name] for name in names)])
    posterior = model.sample(weights, sampling, progress)
    draws, people = posterior.reported[:, 0], weights.totals()[:, 0]
    usual = [i for i, margin in enumerate(margins) if margin.keys() <= set(FACTORS)]
    keys: dict[str, Any] = {n: np.array([margins[i].get(n, ALL) for i in usual]) for n in FACTORS}
    tables = [estimates(quantity="seroprevalence", **keys, **interval(draws[usual]))]
    tables += [
        estimates(quantity="group_seroprevalence", factor=name, level=level, **interval(draws[[i]]))
        for i, margin in enumerate(margins)
        for name, level in margin.items()
        if i not in usual and people[i]
    ]
    variables = model.variables(posterior.coefficients, posterior.theta, daily=False)
    tables.append(parameter_rows(variables, sampling.chains))
    stored = {"seroprevalence": draws[usual], **keys}
    if areas := Areas.of(model.survey):
        tables.append(areas.rows(model, posterior.coefficients))
        local = model.poststratify(areas.weights, posterior.coefficients[:1000])
        stored |= {"area": np.array(areas.names), "local": local[1:, 0]}
    return Result(
        pa.concat_tables(tables), stored, posterior.diagnostics, model.clustering.design_effect
    )
