"""The preprint's adjacent-category model: negative, positive without symptoms, positive with them.

As in brms's `acat`, of two adjacent categories the higher has the chance q = 1 - exp(-exp(eta)),
where eta is the region's effect plus the transition's own effects, less its threshold.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse, special

from episurvey.engines import Progress, Reporting, Sampling, nuts
from episurvey.fits.job import Result, estimates
from episurvey.stats import laplace, sandwich
from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.priors import Block, Prior, exponential, fixed

TRANSITIONS = ("negative_to_asymptomatic", "asymptomatic_to_symptomatic")
_THRESHOLD_MEANS, _THRESHOLD_SDS = np.array([7.0, 8.0]), np.array([1.0, 2.0])


@dataclass(frozen=True)
class OrdinalCells:
    regions: Floats  # cells x regions, as indicators
    contrasts: Floats  # cells x effects
    labels: dict[str, list[str]]
    counts: Floats  # cells x the three categories


class AdjacentCategories:
    """The coefficients are the regions', each transition's effects, and the thresholds in SDs."""

    def __init__(self, cells: OrdinalCells) -> None:
        self.n_rows = len(cells.counts)
        self._counts, self._totals = cells.counts.T, cells.counts.sum(axis=1)
        self._at_least = np.array([cells.counts[:, 1:].sum(axis=1), cells.counts[:, 2]])
        ones = np.ones((len(self._totals), 1))
        self._x = np.array(
            [
                np.hstack(
                    [
                        cells.regions,
                        np.kron(transition, cells.contrasts),
                        -ones * transition * _THRESHOLD_SDS,
                    ]
                )
                for transition in np.eye(2)
            ]
        )
        blocks = (
            Block("region", cells.regions.shape[1], exponential(1)),
            Block("effects", 2 * cells.contrasts.shape[1], fixed(1)),
            Block("thresholds", 2, fixed(1)),
        )
        self.prior = Prior(tuple(block for block in blocks if block.size))

    def _state(self, coefficients: Floats) -> tuple[Floats, Floats, Floats]:
        """The categories' log chances, the chances of passing each step, and d logit(q) / d eta."""
        mu = np.exp((self._x @ coefficients - _THRESHOLD_MEANS[:, None]).clip(-300, 300))
        q = -np.expm1(-mu)
        first, second = np.log(q) + mu
        scores = np.array([np.zeros_like(first), first, first + second])
        log_p = special.log_softmax(scores, axis=0)
        return log_p, np.exp(log_p[:0:-1]).cumsum(axis=0)[::-1], mu / q

    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        log_p, passing, stretch = self._state(coefficients)
        slopes = (self._at_least - self._totals * passing) * stretch
        return float((self._counts * log_p).sum()), np.tensordot(slopes, self._x)

    def scores(self, coefficients: Floats) -> Floats:
        """Cells x categories x coefficients: the gradient that one such swab would add."""
        _, passing, stretch = self._state(coefficients)
        passed = np.tri(3, 2, -1)[..., None]
        return np.einsum("kjc,jcp->ckp", (passed - passing) * stretch, self._x)

    def information(self, coefficients: Floats) -> Floats:
        _, passing, stretch = self._state(coefficients)
        covariance = np.minimum(passing[:, None], passing) - passing[:, None] * passing
        x = self._x * stretch[..., None]
        return np.einsum("jcp,jkc,kcq->pq", x, covariance * self._totals, x, optimize=True)


def ordinal_widening(cells: OrdinalCells, cell: Ints, category: Ints, household: Ints) -> Floats:
    """The factors by which households' clustering widens intervals, as transitions x effects.

    The last three arguments have an entry for each visit.
    """
    model = AdjacentCategories(cells)
    part = model.prior.part("effects")
    found = laplace.approximate(model.prior, model)
    influence = model.scores(found.mode).reshape(cells.counts.size, -1) @ found.covariance[:, part]
    shape = household.max() + 1, len(influence)
    swabs = sparse.csr_array((np.ones(len(cell)), (household, 3 * cell + category)), shape)
    return sandwich.widening(swabs @ influence, model.prior, found, part).reshape(2, -1)


def prepare_ordinal(
    cells: OrdinalCells, cell: Ints, category: Ints, household: Ints, sampling: Sampling
) -> tuple[object, ...]:
    """The arguments of `fit_ordinal`, in which the widening replaces the visits' rows."""
    return cells, ordinal_widening(cells, cell, category, household), sampling


def fit_ordinal(
    cells: OrdinalCells, widening: Floats | float, sampling: Sampling, progress: Progress
) -> Result:
    model = AdjacentCategories(cells)
    reporting = Reporting(lambda coefficients: coefficients.T.astype(np.float32))
    posterior = nuts.fit(model.prior, model, reporting, sampling, progress)
    effects = np.exp(posterior.coefficients[:, model.prior.part("effects")].T)
    summary = sandwich.clustered_interval(effects.reshape(2, -1, effects.shape[1]), widening)
    transitions = np.array(TRANSITIONS)[:, None]
    table = estimates(quantity="ordinal", outcome=transitions, **cells.labels, **summary)
    return Result(table, {}, posterior.diagnostics)
