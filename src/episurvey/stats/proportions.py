"""Limits for an observed proportion."""

import numpy as np
from scipy import special

from episurvey.stats.arrays import Floats


def clopper_pearson(successes: Floats, trials: Floats) -> tuple[Floats, Floats]:
    failures = trials - successes
    lower = np.where(successes > 0, special.betaincinv(successes, failures + 1, 0.025), 0.0)
    upper = np.where(failures > 0, special.betaincinv(successes + 1, failures, 0.975), 1.0)
    return lower, upper


def logit_limits(share: Floats, error: Floats, t: Floats) -> Floats:
    """Lower and upper limits, `t` standard errors from the share on the logit scale."""
    half_width = t * error / (share * (1 - share))
    return special.expit(special.logit(share) + np.array([-half_width, half_width]))
