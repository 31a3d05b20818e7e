"""Multilevel regression and poststratification of seroprevalence, with the assay's error."""

from typing import Any

import numpy as np

from episurvey.fits.job import Result, estimates
from episurvey.serology.sample import Sample
from episurvey.stats.basis import each_level
from episurvey.stats.fit import Progress, Sampling, fit
from episurvey.stats.likelihood import chance_of_odds
from episurvey.stats.misclassification import Accuracy, MisclassifiedBinomial
from episurvey.stats.poststratify import poststratify
from episurvey.stats.predictor import Place, Predictor, Term, assemble, bystander
from episurvey.stats.priors import fixed, half_normal
from episurvey.stats.summary import interval


def mrp_model(sample: Sample, accuracy: Accuracy) -> tuple[Predictor, MisclassifiedBinomial]:
    """The surfaces are region-age pairs and sexes. `plain` states the model in ordinary PyMC."""
    n_regions, n_ages, n_sexes = sample.tested.shape
    regions, ages, point = each_level(n_regions), each_level(n_ages), np.ones((1, 1))
    intercept = Term("intercept", 0, np.ones((n_regions * n_ages, 1)), point, fixed(2.5))
    predictor = assemble(
        [
            Term("age_by_region", 0, np.kron(regions, ages).astype(float), point, half_normal(1)),
            Term("age", 0, np.tile(ages, (n_regions, 1)), point, half_normal(1)),
            Term("region", 0, np.repeat(regions, n_ages, axis=0), point, half_normal(1)),
            Term("sex", 1, np.eye(n_sexes)[:, 1:] - 1 / n_sexes, point, fixed(1)),
            intercept,
            bystander("accuracy", 2, beside=intercept),
        ]
    )
    cells = np.flatnonzero(sample.tested)
    pair, sex = np.divmod(cells, n_sexes)
    places = Place(pair, np.zeros_like(pair)), Place(sex, np.zeros_like(sex))
    counts = sample.tested.ravel()[cells], sample.positive.ravel()[cells]
    return predictor, MisclassifiedBinomial(predictor, places, *counts, accuracy, logit_link=True)


def fit_mrp(sample: Sample, accuracy: Accuracy, sampling: Sampling, progress: Progress) -> Result:
    predictor, likelihood = mrp_model(sample, accuracy)
    labels, people = sample.margins()
    posterior = fit(
        predictor.prior,
        likelihood,
        lambda coefficients: poststratify(predictor, coefficients, people, chance_of_odds)[:, 0],
        sampling,
        progress,
    )
    keys: dict[str, Any] = {factor: np.array(own) for factor, own in labels.items()}
    return Result(
        estimates(quantity="seroprevalence", **keys, **interval(posterior.reported)),
        {"seroprevalence": posterior.reported, **keys},
        posterior.diagnostics,
    )
