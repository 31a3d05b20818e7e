"""Limits that allow for clustering, in models that take their rows to be independent."""

import numpy as np

from episurvey.stats.arrays import Floats
from episurvey.stats.laplace import Laplace
from episurvey.stats.priors import Prior
from episurvey.stats.summary import interval


def widening(influence: Floats, prior: Prior, fit: Laplace, part: slice) -> Floats:
    """Each coefficient's sandwich standard error over its ordinary one, and at least 1.

    `influence` is each cluster's gradient of the log likelihood, times `fit.covariance[:, part]`.
    """
    from_prior = prior.precision(fit.sds) @ fit.covariance[:, part] ** 2
    robust = np.square(influence).sum(axis=0) + from_prior
    # Rounded, so that the order of the rows cannot reach a fit's fingerprint.
    return np.sqrt(robust / np.diag(fit.covariance)[part]).round(3).clip(min=1)


def clustered_interval(ratios: Floats, widening: Floats | float) -> dict[str, Floats]:
    """The interval of draws of ratios, and beside it that interval stretched on the log scale."""
    summary = interval(ratios)
    for side in ("lower", "upper"):
        reach = summary[side] / summary["estimate"]
        summary[f"{side}_clustered"] = summary["estimate"] * reach**widening
    return summary
