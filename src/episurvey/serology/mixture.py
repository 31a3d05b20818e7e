"""Prevalence from antibody levels with no cut-off: two normal components, in plain PyMC."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from scipy import stats

from episurvey.engines import Posterior, Progress, Sampling
from episurvey.fits.job import Result, estimates
from episurvey.model.custom import posterior_of
from episurvey.stats.arrays import Floats
from episurvey.stats.summary import interval

_LEAST_SEPARATION = 1.5  # Ashman's D: the distance between the means, in their pooled SD
_ONE_GROUP = (
    "the levels do not part into a negative and a positive group, so they give no prevalence"
)


@dataclass(frozen=True)
class Levels:
    """The distinct logarithms of the readings. `side` is -1 for "at most", and 1 for "at least"."""

    value: Floats
    side: Floats
    count: Floats

    @property
    def readings(self) -> Floats:
        """One for each sample."""
        return self.value.repeat(self.count.astype(int))


def mixture_model(levels: Levels) -> Any:
    from episurvey.engines.pymc import pm

    readings = levels.readings
    spread, ends = readings.std(), np.quantile(readings, [0.02, 0.98])
    with pm.Model() as model:
        prevalence = pm.Beta("prevalence", 1, 1)
        ordered = pm.distributions.transforms.ordered
        means = pm.Normal("means", ends, 2 * spread, transform=ordered, initval=ends)
        sds = pm.LogNormal("sds", np.log(spread / 2), 0.7, shape=2)
        log_weights = pm.math.log(pm.math.stack([1 - prevalence, prevalence]))
        for side in np.unique(levels.side):
            z = (levels.value[levels.side == side, None] - means) / sds
            if side:  # beyond a limit of detection, only the tail's area is known
                logs = pm.logcdf(pm.Normal.dist(), -side * z)
            else:
                logs = pm.logp(pm.Normal.dist(), z) - pm.math.log(sds)
            log_density = pm.math.logaddexp(*(logs[:, i] + log_weights[i] for i in (0, 1)))
            pm.Potential(f"levels_{side:+.0f}", levels.count[levels.side == side] @ log_density)
    return model


def fit_mixture(
    levels: Levels, offset: float, key: dict[str, str], sampling: Sampling, progress: Progress
) -> Result:
    from episurvey.engines import pymc as engine

    if not _has_two_groups(levels):
        raise ValueError(_ONE_GROUP)
    with engine.GRAPHS:
        model = mixture_model(levels)

    def judge(draws: engine.Draws, divergences: int) -> Posterior:
        points = np.column_stack([draws["prevalence"], draws["means"], draws["sds"]])
        return posterior_of(points, sampling, divergences)

    posterior = engine.fit(model, judge, sampling, progress)
    share, low, high, low_sd, high_sd = posterior.coefficients.T
    separation = np.median((high - low) / np.sqrt((low_sd**2 + high_sd**2) / 2))
    if separation < _LEAST_SEPARATION or np.ptp(np.quantile(share, [0.025, 0.975])) > 0.5:
        raise ValueError(_ONE_GROUP)
    # The cut-off is the level between the means at which the two groups are equally likely.
    between = np.linspace(low, high, 400)
    odds = (
        stats.norm.pdf(between, high, high_sd)
        * share
        / (stats.norm.pdf(between, low, low_sd) * (1 - share)).clip(min=1e-300)
    )
    cutoff = np.exp(between[(odds < 1).sum(axis=0).clip(max=399), np.arange(len(low))]) - offset
    draws = {"prevalence": share, "cutoff": cutoff, "negative_mean": low, "negative_sd": low_sd}
    draws |= {"positive_mean": high, "positive_sd": high_sd}
    tables = [
        estimates(quantity="mixture", **key, parameter=name, **interval(values[None]))
        for name, values in draws.items()
    ]
    return Result(pa.concat_tables(tables), {}, posterior.diagnostics)


def _has_two_groups(levels: Levels) -> bool:
    """Whether BIC prefers two normals, fitted by EM, to one. If not, sampling is pointless."""
    x, n = levels.value[:, None], levels.count
    if len(x) < 10:
        return False
    centre = n @ x / n.sum()
    spread, best = np.sqrt(n @ (x - centre) ** 2 / n.sum()), -np.inf
    for cut in np.quantile(levels.readings, [0.1, 0.5, 0.9]):
        member = np.hstack([x <= cut, x > cut]) + 1e-9
        for _ in range(200):
            sizes = n @ member
            means = n @ (member * x) / sizes
            sds = np.sqrt(n @ (member * (x - means) ** 2) / sizes).clip(min=spread / 20)
            densities = sizes / n.sum() * stats.norm.pdf(x, means, sds) + 1e-300
            member = densities / densities.sum(axis=1, keepdims=True)
        best = max(best, n @ np.log(densities.sum(axis=1)))
    return bool(best - n @ stats.norm.logpdf(x[:, 0], centre, spread) > 1.5 * np.log(n.sum()))
