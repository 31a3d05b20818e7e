"""The poststratified mean of the observed results, with its linearised variance."""

import numpy as np
from scipy import special

from episurvey.serology.sample import Sample
from episurvey.stats.arrays import Floats
from episurvey.stats.proportions import clopper_pearson, logit_limits


def weighted_prevalence(sample: Sample) -> dict[str, Floats]:
    """For each margin, over its cells that have samples; NaN where none has.

    The limits are Stata's, on the logit scale. Where the variance is zero, as with no positives,
    they are Clopper and Pearson's at Kish's effective sample size.
    """
    people = sample.margins()[1].reshape(-1, sample.tested.size)
    sampled = sample.tested.ravel() > 0
    tested, total = sample.tested.ravel()[sampled], sample.tested.sum()
    observed = sample.positive.ravel()[sampled] / tested
    covered = people[:, sampled].sum(axis=1)
    with np.errstate(invalid="ignore", divide="ignore"):
        shares = people[:, sampled] / covered[:, None]
        estimate = (shares @ observed).clip(0, 1)
        variance = shares**2 @ (observed * (1 - observed) / tested) * total / max(total - 1, 1)
        on_logit = logit_limits(estimate, np.sqrt(variance), special.stdtrit(total - 1, 0.975))
        size = 1 / (shares**2 @ (1 / tested))
        lower, upper = np.where(variance > 0, on_logit, clopper_pearson(estimate * size, size))
    return {
        "estimate": estimate,
        "lower": lower,
        "upper": upper,
        "standard_error": np.sqrt(variance),
        "n_tested": (people[:, sampled] > 0) @ tested,
        "n_positive": (people[:, sampled] > 0) @ sample.positive.ravel()[sampled],
        "n_empty_cells": (people[:, ~sampled] > 0).sum(axis=1),
        "population_covered": covered / people.sum(axis=1),
    }
