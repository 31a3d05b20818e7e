"""The serology models in ordinary PyMC, to read, to adapt and to check the fast forms against."""

import numpy as np
import pymc as pm
from pytensor.tensor import TensorVariable

from episurvey.serology.sample import Sample
from episurvey.stats.misclassification import Accuracy


def one_count(positive: int, tested: int, accuracy: Accuracy) -> pm.Model:
    with pm.Model() as model:
        observed = _observed(pm.Beta("prevalence", 0.5, 0.5), accuracy)
        pm.Binomial("positive", tested, observed, observed=positive)
    return model


def mrp(sample: Sample, accuracy: Accuracy) -> pm.Model:
    """For several regions and age groups, and two sexes."""
    n_regions, n_ages, _ = sample.tested.shape
    shapes = {
        "region": (n_regions, 1, 1),
        "age": (n_ages, 1),
        "age_by_region": (n_regions, n_ages, 1),
    }
    with pm.Model() as model:
        eta = pm.Normal("intercept", 0, 2.5) + pm.Normal("sex", 0, 1) * np.array([-0.5, 0.5])
        for name, shape in shapes.items():
            eta = eta + pm.Normal(name, 0, pm.HalfNormal(f"{name}_sd", 1), shape=shape)
        observed = _observed(pm.math.invlogit(eta), accuracy)
        pm.Binomial("positive", sample.tested, observed, observed=sample.positive)
    return model


def _observed(prevalence: TensorVariable, accuracy: Accuracy) -> TensorVariable:
    sensitivity = pm.Beta("sensitivity", accuracy.sensitivity.a, accuracy.sensitivity.b)
    specificity = pm.Beta("specificity", accuracy.specificity.a, accuracy.specificity.b)
    return sensitivity * prevalence + (1 - specificity) * (1 - prevalence)
