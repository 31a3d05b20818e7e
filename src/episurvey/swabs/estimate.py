"""From a survey's cells to draws of poststratified positivity."""

from dataclasses import dataclass

import numpy as np
from threadpoolctl import threadpool_limits

from episurvey.stats import laplace
from episurvey.stats.arrays import Floats
from episurvey.stats.fit import Posterior, Progress, Sampling, fit
from episurvey.stats.likelihood import CloglogBinomial, Likelihood, chance_of_mean, inverse_cloglog
from episurvey.stats.misclassification import Accuracy, MisclassifiedBinomial
from episurvey.stats.poststratify import poststratify
from episurvey.stats.predictor import Predictor
from episurvey.swabs.analyses import Analysis, SharedTrend
from episurvey.swabs.predictors import predictor_for
from episurvey.swabs.survey import Clusters, Survey

_MANY_CELLS = 2000


@dataclass(frozen=True)
class Curve:
    """All that one fit of positivity through time rests on."""

    analysis: Analysis
    survey: Survey
    design_effect: float = 1.0
    accuracy: Accuracy | None = None

    def model(self) -> tuple[Predictor, Likelihood]:
        survey, predictor = self.survey, predictor_for(self.analysis, self.survey)
        counts = survey.tested / self.design_effect, survey.positive / self.design_effect
        if self.accuracy is None:
            return predictor, CloglogBinomial(predictor, survey.places, *counts)
        return predictor, MisclassifiedBinomial(
            predictor, survey.places, *counts, self.accuracy, logit_link=False
        )

    def sample(self, people: Floats, sampling: Sampling, progress: Progress) -> Posterior:
        """The reported draws are the margins of `people` x days x draws."""
        predictor, likelihood = self.model()
        n_cells = len(self.survey.day)
        return fit(
            predictor.prior,
            likelihood,
            lambda coefficients: poststratify(predictor, coefficients, people, chance_of_mean),
            sampling,
            progress,
            # The separate smooths' many SDs need long paths.
            costly=isinstance(self.analysis.model, SharedTrend) and n_cells > _MANY_CELLS,
        )


def estimate_design_effect(predictor: Predictor, survey: Survey, clusters: Clusters) -> float:
    """How much clustering inflates the variance of a total of residuals; at least 1."""
    if survey.positive.sum() in (0, survey.tested.sum()):
        return 1.0  # where all results are alike, the residuals say nothing about clustering
    likelihood = CloglogBinomial(predictor, survey.places, survey.tested, survey.positive)
    with threadpool_limits(1):
        mode = laplace.approximate(predictor.prior, likelihood).mode
    fitted = inverse_cloglog(predictor.at(survey.places, mode[None])[0])
    residuals = clusters.positive - fitted[clusters.cell]
    totals = np.bincount(clusters.cluster, residuals)
    # Rounded, so that the order of the rows cannot reach the sampler through the last digits.
    return max(1.0, round(float(totals @ totals / (residuals @ residuals)), 3))
