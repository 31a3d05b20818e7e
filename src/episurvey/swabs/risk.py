"""Relative exposure by risk factor: Models 1 to 4 of the paper's appendix."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
from threadpoolctl import threadpool_limits

from episurvey.fits.job import Result, estimates
from episurvey.stats import basis, laplace, sandwich
from episurvey.stats.arrays import Floats, Ints, Singles
from episurvey.stats.design import Side
from episurvey.stats.fit import Progress, Sampling, fit
from episurvey.stats.frailty import HouseholdBinomial
from episurvey.stats.likelihood import CloglogBinomial, Likelihood
from episurvey.stats.predictor import Place, Predictor, Term, assemble, bystander
from episurvey.stats.priors import exponential, fixed
from episurvey.stats.summary import interval
from episurvey.swabs.analyses import SeparateSmooths
from episurvey.swabs.covariates import Rows, distinct
from episurvey.swabs.predictors import stratum_terms

JOB_FACTORS = ("work_location", "patient_facing", "resident_facing")
CONTACT_FACTORS = ("contact_hospital", "contact_carehome")
_FULL = ("sex", *JOB_FACTORS, "ethnicity", "household_size", "n_children")
MODELS = {
    "model_1": _FULL,
    "model_2": _FULL,
    "model_3": (*_FULL, *CONTACT_FACTORS),
    "model_4": ("sex", *JOB_FACTORS),
}
_K = 5
_MANY_ROWS = 200_000


@dataclass(frozen=True)
class RiskModel:
    """The surfaces are region by day, and profiles: the distinct ages and answers."""

    predictor: Predictor
    places: tuple[Place, Place]
    ages: Ints
    age_basis: Floats

    @classmethod
    def of(cls, rows: Rows, *, household_effect: bool = False) -> "RiskModel":
        first, profile = distinct([rows.age, *(factor.level for factor in rows.factors)])
        ages = np.arange(rows.age.min(), rows.age.max() + 1)
        curved, linear = basis.mgcv_thin_plate(rows.age.astype(float), ages.astype(float), _K)
        own_age, point = rows.age[first] - ages[0], np.ones((1, 1))
        terms = [
            *stratum_terms(SeparateSmooths(_K, None), int(rows.region.max()) + 1, rows.day),
            Term("age_smooth", 1, curved[own_age], point, exponential(1)),
            Term("age_linear", 1, linear[own_age], point, exponential(1)),
            Term("effects", 1, rows.contrasts(first), point, fixed(1)),
            Term("intercept", 1, np.ones((len(first), 1)), point, fixed(10)),
        ]
        if household_effect:
            terms.append(bystander("household_log_sd", 1, beside=terms[-1]))
        places = Place(rows.region, rows.day), Place(profile, np.zeros_like(profile))
        return cls(assemble(terms), places, ages, np.hstack([curved, linear]))

    def approximate(self, rows: Rows) -> laplace.Laplace:
        """The Laplace fit with independent swabs."""
        likelihood = CloglogBinomial(self.predictor, self.places, rows.tested, rows.positive)
        with threadpool_limits(1):
            return laplace.approximate(self.predictor.prior, likelihood)


def household_start(rows: Rows) -> Floats:
    """From zero, Newton's steps can run off to a far-fetched household SD, and stall there."""
    return np.append(RiskModel.of(rows).approximate(rows).mode, 0.0)


def collapse(visits: Rows) -> tuple[Rows, Ints]:
    """The cells, and each visit's cell."""
    columns = [visits.region, visits.day, visits.age, *(f.level for f in visits.factors)]
    first, cell = distinct(columns)
    tested, positive = (
        np.bincount(cell, own).astype(float) for own in (visits.tested, visits.positive)
    )
    return replace(visits.take(first), tested=tested, positive=positive), cell


def robust_widening(cells: Rows, cell: Ints, positive: Floats, household: Ints) -> Floats:
    """For each effect. `cell`, `positive` and `household` have an entry for each visit."""
    model = RiskModel.of(cells)
    predictor, prior = model.predictor, model.predictor.prior
    found = model.approximate(cells)
    mu = np.exp(predictor.at(model.places, found.mode[None])[0])[cell]
    slopes = np.where(positive > 0, mu / np.expm1(mu), -mu)
    effects = found.covariance[:, prior.part("effects")]
    first, second = (
        Side(surface, Place(place.level[cell], place.point[cell])).totals(slopes, household)
        @ effects
        for surface, place in zip(predictor.surfaces, model.places, strict=True)
    )
    return sandwich.widening(first + second, prior, found, prior.part("effects"))


def fit_risk_factors(
    name: str,
    rows: Rows,
    household: Ints | None,
    widening: Floats | float,
    sampling: Sampling,
    progress: Progress,
) -> Result:
    """With `household`, the rows are single visits, and effects are conditional on it."""
    model = RiskModel.of(rows, household_effect=household is not None)
    prior = model.predictor.prior
    likelihood: Likelihood = (
        CloglogBinomial(model.predictor, model.places, rows.tested, rows.positive)
        if household is None
        else HouseholdBinomial(model.predictor, model.places, rows.positive, household)
    )

    def parts(coefficients: Floats) -> list[Floats]:
        by_age = np.hstack([coefficients[:, prior.part(f"age_{k}")] for k in ("smooth", "linear")])
        others = (
            coefficients[:, prior.part(own)].T
            for own in ("effects", "intercept", "household_log_sd")
        )
        return [model.age_basis @ by_age.T, *others]

    def checked(coefficients: Floats) -> Singles:
        age, *others = parts(coefficients)
        return np.vstack([*others, age] if len(age) > 1 else others).astype(np.float32)

    start = None if household is None else household_start(rows)
    costly = len(rows.day) > _MANY_ROWS
    posterior = fit(prior, likelihood, checked, sampling, progress, costly=costly, start=start)
    age, effects, intercept, household_sd = map(np.exp, parts(posterior.coefficients))
    summary = sandwich.clustered_interval(effects, widening)
    tables = [
        estimates(quantity="risk_factor", model=name, **rows.contrast_labels(), **summary),
        estimates(quantity="risk_age", model=name, age=model.ages, **interval(age)),
        estimates(quantity="risk_parameter", model=name, factor="intercept", **interval(intercept)),
        estimates(
            quantity="risk_parameter", model=name, factor="household_sd", **interval(household_sd)
        ),
    ]
    for factor in rows.factors:
        counts = {
            "n_tested": np.bincount(factor.level, rows.tested),
            "n_positive": np.bincount(factor.level, rows.positive),
        }
        tables.append(
            estimates(
                quantity="risk_level", model=name, factor=factor.name, level=factor.levels, **counts
            )
        )
    draws = {
        "relative_exposure": effects,
        **{k: np.array(v, str) for k, v in rows.contrast_labels().items()},
    }
    return Result(pa.concat_tables(tables), draws, posterior.diagnostics)
