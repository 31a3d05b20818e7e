"""Relative exposure by risk factor: Models 1 to 4 of the paper's appendix."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa

from episurvey.engines import Progress, Reporting, Sampling, nuts
from episurvey.engines import laplace as nested_laplace
from episurvey.fits.job import Result, estimates
from episurvey.model.components import level_smooths
from episurvey.stats import basis, laplace, sandwich
from episurvey.stats.arrays import Floats, Ints, Singles
from episurvey.stats.design import Design
from episurvey.stats.frailty import HouseholdBinomial
from episurvey.stats.likelihood import Approximable, Binomial
from episurvey.stats.predictor import CONSTANT, Place, Predictor, Term, assemble, nuisance
from episurvey.stats.priors import exponential, fixed
from episurvey.stats.summary import interval
from episurvey.swabs.covariates import Factor, Rows, distinct

JOB_FACTORS = ("work_location", "patient_facing", "resident_facing")
CONTACT_FACTORS = ("contact_hospital", "contact_carehome")
_FULL = ("sex", *JOB_FACTORS, "ethnicity", "household_size", "n_children")
MODELS = {
    "model_1": _FULL,
    "model_2": _FULL,
    "model_3": (*_FULL, *CONTACT_FACTORS),
    "model_4": ("sex", *JOB_FACTORS),
}
_K = 5  # the size of each smooth's basis
# With fewer, the regions' SD has a long tail, and Laplace's limits for the intercept are off.
_REGIONS_FOR_LAPLACE = 7
_POSITIVES_FOR_LAPLACE = 100  # with fewer it fails its own check, so the attempt is spared
_INTEGRATION_POINTS = 2000  # each region's smooth has an SD of its own, so they are many


@dataclass(frozen=True)
class RiskModel:
    """A regression on two surfaces: region by day, and each distinct set of age and answers."""

    terms: tuple[Term, ...]
    places: tuple[Place, Place]
    ages: Ints
    age_basis: Floats

    @classmethod
    def of(cls, rows: Rows) -> "RiskModel":
        first, profile = distinct([rows.age, *(factor.level for factor in rows.factors)])
        ages = np.arange(rows.age.min(), rows.age.max() + 1)
        curved, linear = basis.mgcv_thin_plate(rows.age.astype(float), ages.astype(float), _K)
        age_of_profile, point = rows.age[first] - ages[0], CONSTANT
        n_regions = int(rows.region.max()) + 1
        terms = (
            Term("region", 0, basis.each_level(n_regions), point, exponential(1)),
            *level_smooths(n_regions, rows.day, _K, exponential(1)),
            Term("age_smooth", 1, curved[age_of_profile], point, exponential(1)),
            Term("age_linear", 1, linear[age_of_profile], point, exponential(1)),
            Term("effects", 1, rows.contrasts(first), point, fixed(1)),
            Term("intercept", 1, np.ones((len(first), 1)), point, fixed(10)),
        )
        day = rows.day * (rows.day.min() < rows.day.max())  # one day has no smooth
        places = Place(rows.region, day), Place(profile, np.zeros_like(profile))
        return cls(terms, places, ages, np.hstack([curved, linear]))

    @cached_property
    def predictor(self) -> Predictor:
        return assemble(self.terms)

    def with_household_effect(self) -> "RiskModel":
        return replace(self, terms=(*self.terms, nuisance("household_log_sd", 1)))

    def approximate(self, rows: Rows) -> laplace.Laplace:
        """The Laplace fit with independent swabs."""
        likelihood = Binomial(self.predictor, self.places, rows.tested, rows.positive)
        return laplace.approximate(self.predictor.prior, likelihood)

    def household_start(self, rows: Rows) -> Floats:
        """Where to search for the mode from, in the model with a household effect.

        From zero, Newton's steps can run off to a far-fetched household SD, and stall there.
        """
        return np.append(self.approximate(rows).mode, 0.0)


def collapse(visits: Rows) -> tuple[Rows, Ints]:
    """The cells, and each visit's cell."""
    columns = [visits.region, visits.day, visits.age, *(f.level for f in visits.factors)]
    first, cell = distinct(columns)
    tested, positive = (
        np.bincount(cell, counts).astype(float) for counts in (visits.tested, visits.positive)
    )
    return replace(visits.take(first), tested=tested, positive=positive), cell


def robust_widening(cells: Rows, cell: Ints, positive: Floats, household: Ints) -> Floats:
    """Each effect's household-robust standard error, over its ordinary one.

    `cell`, `positive` and `household` have an entry for each visit.
    """
    model = RiskModel.of(cells)
    predictor, prior = model.predictor, model.predictor.prior
    found = model.approximate(cells)
    mu = np.exp(predictor.at(model.places, found.mode[None])[0])[cell]
    slopes = np.where(positive > 0, mu / np.expm1(mu), -mu)
    effects = found.covariance[:, prior.part("effects")]
    order, edges = np.argsort(household, kind="stable"), np.r_[0, np.bincount(household).cumsum()]
    scores = Design(predictor, model.places).sums(cell[order], slopes[order], edges)
    return sandwich.widening(scores @ effects, prior, found, prior.part("effects"))


def prepare_cells(
    name: str, visits: Rows, household: Ints, sampling: Sampling
) -> tuple[object, ...]:
    """The arguments of `fit_risk_factors`, for a model that takes the visits to be independent."""
    cells, cell = collapse(visits)
    return name, cells, None, robust_widening(cells, cell, visits.positive, household), sampling


def fit_risk_factors(
    name: str,
    rows: Rows,
    household: Ints | None,
    widening: Floats | float,
    sampling: Sampling,
    progress: Progress,
) -> Result:
    """With `household`, the rows are single visits, and effects are conditional on it."""
    model, start = RiskModel.of(rows), None
    if household is not None:
        model, start = model.with_household_effect(), model.household_start(rows)
    prior = model.predictor.prior
    likelihood: Approximable = (
        Binomial(model.predictor, model.places, rows.tested, rows.positive)
        if household is None
        else HouseholdBinomial(model.predictor, model.places, rows.positive, household)
    )

    def parts(coefficients: Floats) -> list[Floats]:
        by_age = np.hstack([coefficients[:, prior.part(f"age_{k}")] for k in ("smooth", "linear")])
        others = (
            coefficients[:, prior.part(block)].T
            for block in ("effects", "intercept", "household_log_sd")
        )
        return [model.age_basis @ by_age.T, *others]

    def must_converge(coefficients: Floats) -> Singles:
        age, *others = parts(coefficients)
        return np.exp(np.vstack([*others, age] if len(age) > 1 else others)).astype(np.float32)

    reporting, posterior = Reporting(must_converge), None
    has_enough = rows.positive.sum() >= _POSITIVES_FOR_LAPLACE
    has_enough &= rows.region.max() + 1 >= _REGIONS_FOR_LAPLACE
    if sampling.engine in ("auto", "laplace") and has_enough:
        given = likelihood, reporting, sampling, progress, start, _INTEGRATION_POINTS
        posterior = nested_laplace.if_close(lambda: nested_laplace.fit(*given), sampling, progress)
    posterior = posterior or nuts.fit(prior, likelihood, reporting, sampling, progress, start=start)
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
    tables += [_level_counts(name, rows, factor) for factor in rows.factors]
    draws = {
        "relative_exposure": effects,
        **{k: np.array(v, str) for k, v in rows.contrast_labels().items()},
    }
    return Result(pa.concat_tables(tables), draws, posterior.diagnostics)


def _level_counts(model: str, rows: Rows, factor: Factor) -> pa.Table:
    return estimates(
        quantity="risk_level",
        model=model,
        factor=factor.name,
        level=factor.levels,
        n_tested=np.bincount(factor.level, rows.tested),
        n_positive=np.bincount(factor.level, rows.positive),
    )
