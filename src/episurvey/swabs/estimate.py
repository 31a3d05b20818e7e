"""From a survey's cells to draws of poststratified positivity."""

import numpy as np

from episurvey.stats import laplace
from episurvey.stats.fit import Posterior, Progress, Sampling, fit
from episurvey.stats.likelihood import CloglogBinomial, inverse_cloglog
from episurvey.stats.poststratify import poststratify
from episurvey.swabs.analyses import Analysis
from episurvey.swabs.predictors import predictor_for
from episurvey.swabs.survey import Clusters, Survey


def estimate_design_effect(analysis: Analysis, survey: Survey, clusters: Clusters) -> float:
    """How much clustering inflates the variance of a total of residuals; at least 1."""
    if survey.positive.sum() in (0, survey.tested.sum()):
        return 1.0  # where all results are alike, the residuals say nothing about clustering
    predictor = predictor_for(analysis.model, survey)
    likelihood = CloglogBinomial(predictor, survey.places, survey.tested, survey.positive)
    mode = laplace.approximate(predictor.prior, likelihood).mode
    fitted = inverse_cloglog(predictor.at(survey.places, mode[None])[0])
    residuals = clusters.positive - fitted[clusters.cell]
    totals = np.bincount(clusters.cluster, residuals)
    # Rounded, so that the order of the rows cannot reach the sampler through the last digits.
    return max(1.0, round(float(totals @ totals / (residuals @ residuals)), 3))


def estimate_positivity(
    analysis: Analysis,
    survey: Survey,
    design_effect: float,
    sampling: Sampling,
    progress: Progress,
) -> Posterior:
    """The reported draws are the population's margins x days x draws."""
    predictor = predictor_for(analysis.model, survey)
    likelihood = CloglogBinomial(
        predictor, survey.places, survey.tested / design_effect, survey.positive / design_effect
    )
    _, people = survey.population.margins()
    return fit(
        predictor.prior,
        likelihood,
        lambda coefficients: poststratify(predictor, coefficients, people, inverse_cloglog),
        sampling,
        progress,
    )
