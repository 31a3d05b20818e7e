"""The nested Laplace engine, in the manner of INLA (Rue, Martino and Chopin 2009).

1. Newton's steps find the coefficients' mode, and the likelihood's curvature there.
2. With few positives the mode lies above the mean. So the Gaussian is moved until the log
   posterior's gradient averages zero over it (van Niekerk and Rue 2024).
3. Under that Gaussian likelihood the coefficients integrate out, and a design of points stands for
   the hyperparameters' posterior. Each point gives its share of the draws, in mirrored pairs.
4. What is left of the gradient at a pair is the likelihood's skewness. A third of the step that it
   calls for gives the draws the posterior's own skewness, to first order (Cornish and Fisher).

How far that last step moves the reported quantities tells how far the result can be trusted.
"""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from episurvey.engines import Diagnostics, Posterior, Progress, Reporting, Sampling
from episurvey.engines.hyperparameters import Conditional, Marginal
from episurvey.stats import laplace
from episurvey.stats.arrays import Floats, Singles
from episurvey.stats.likelihood import Approximable

_LEAST_POINTS, _MOST_POINTS = 40, 250  # of integration; a larger model gets fewer
_LEAST_DRAWS = 1000
_CENTRING_PAIRS = 32
_JUDGED_DRAWS = 128  # those from which the approximation's error is estimated
_ERROR_PER_CORRECTION = 0.7  # above any measured ratio of a median's error to its correction
_BROKE_DOWN = "the Laplace approximation broke down. Use the engine nuts"


def fit(
    likelihood: Approximable,
    reporting: Reporting,
    sampling: Sampling,
    progress: Progress,
    start: Floats | None = None,
    most_points: int = _MOST_POINTS,
) -> Posterior:
    """Draws from the approximate posterior.

    They are independent, so beyond 1,000 it makes fewer than the chains would.
    """
    share = 4 if likelihood.is_sparse else 2
    per_chain = max(sampling.draws / share, min(sampling.draws, _LEAST_DRAWS / sampling.chains))
    n_pairs = sampling.chains * math.ceil(per_chain / 2)
    progress(f"drawing {2 * n_pairs:,} times from the nested Laplace approximation")
    rng = np.random.default_rng(sampling.seed)
    with np.errstate(over="ignore", invalid="ignore"):
        marginal, peak, curvature = _approximate_marginal(likelihood, start, rng)
        n_points = int(np.clip(3e9 / len(marginal.linear) ** 3, _LEAST_POINTS, most_points))
        points, weights = _integration_points(likelihood, marginal, peak, curvature, n_points, rng)
        pair_counts = np.diff(np.round(weights.cumsum() * n_pairs), prepend=0).astype(int)
        shuffled = rng.permutation(2 * n_pairs)  # so that any run of the draws is a fair sample
        draws = np.empty((len(shuffled), len(marginal.linear)))
        theta = np.empty((len(shuffled), len(peak)))
        corrections = np.empty((_JUDGED_DRAWS, draws.shape[1]))
        for point, rows in zip(points, np.split(shuffled, 2 * pair_counts.cumsum()), strict=False):
            if len(rows):
                draws[rows], moved = _draws(likelihood, marginal.given(point), len(rows) // 2, rng)
                theta[rows] = point
                is_judged = rows < _JUDGED_DRAWS
                corrections[rows[is_judged]] = moved[is_judged]
    if not np.isfinite(draws).all():
        raise ArithmeticError(_BROKE_DOWN)
    coefficients = reporting.reshaped(draws)
    reported = reporting.report(coefficients)
    judged = slice(_JUDGED_DRAWS)
    uncorrected = coefficients[judged] - corrections[: len(draws)]
    error = _error(reported[..., judged], reporting.report(uncorrected))
    if reporting.local:
        error = max(
            error, _error(reporting.local(coefficients[judged]), reporting.local(uncorrected))
        )
    # Chains that disagreed by this error would have this R-hat.
    size = float(len(draws))
    diagnostics = Diagnostics(math.hypot(1, error), size, size, 0, "laplace", error)
    return Posterior(coefficients, theta, reported, diagnostics)


def if_close(
    approximate: Callable[[], Posterior], sampling: Sampling, progress: Progress
) -> Posterior | None:
    """None where the approximation fails, or its estimated error is too large for `sampling`."""
    with suppress(ArithmeticError, np.linalg.LinAlgError):
        posterior = approximate()
        found = posterior.diagnostics
        if found.converged and (found.approximation_error or 0) <= sampling.most_error:
            return posterior
    progress("the approximation does not suit these data")
    return None


def _approximate_marginal(
    likelihood: Approximable, start: Floats | None, rng: np.random.Generator
) -> tuple[Marginal, Floats, Floats]:
    """The hyperparameters' marginal posterior, with its mode and its curvature there."""
    prior = likelihood.predictor.prior
    found = laplace.approximate(prior, likelihood, start, settled=0.2)
    theta, mode, curvature = prior.theta(found.sds), found.mode, None
    information_at = laplace.curvature_of(likelihood)
    for _ in range(5):
        precision = 1 / prior.variances(theta)
        mode, information, gaussian = laplace.find_mode(likelihood, information_at, precision, mode)
        mean = _posterior_mean(likelihood, Conditional(precision, gaussian, mode), rng)
        linear = information.times(mean[:, None])[:, 0] + precision * mean
        marginal, before = Marginal(prior, information, linear), theta
        theta, curvature = marginal.peak(theta, curvature)
        if np.abs(theta - before).max(initial=0) < 0.3:
            break
    assert curvature is not None
    return marginal, theta, curvature


def _integration_points(
    likelihood: Approximable,
    marginal: Marginal,
    peak: Floats,
    curvature: Floats,
    n_points: int,
    rng: np.random.Generator,
) -> tuple[Floats, Floats]:
    """Values of the hyperparameters, and their importance weights, which sum to 1."""
    points, log_proposal = marginal.design(peak, curvature, n_points, rng)
    log_weights = np.zeros(n_points)
    if not likelihood.is_sparse:  # a sparse model has no determinant, so its weights are equal
        exact = [marginal.log_density(point, marginal.given(point)) for point in points]
        log_weights = np.array(exact) - log_proposal
    weights = np.exp(log_weights - log_weights.max())
    return points, weights / weights.sum()


def _posterior_mean(
    likelihood: Approximable, given: Conditional, rng: np.random.Generator
) -> Floats:
    """Moves the Gaussian from the mode until the log posterior's gradient averages zero over it."""
    mean, deviates = given.mean, given.gaussian.deviates(_CENTRING_PAIRS, rng)
    for _ in range(12):
        gradient = _pair_gradients(likelihood, mean, deviates, given.precision).mean(axis=1)
        step = given.gaussian.solve(gradient[:, None])[:, 0]
        size = math.sqrt(abs(step @ gradient))
        if not math.isfinite(size):
            raise ArithmeticError(_BROKE_DOWN)
        mean = mean + step / max(1.0, size / math.sqrt(len(mean)) * 2)
        if size < 0.3:
            break
    return mean


def _pair_gradients(
    likelihood: Approximable, mean: Floats, deviates: Floats, precision: Floats
) -> Floats:
    """The log posterior's gradient, averaged over each mirrored pair."""
    gradients = likelihood.gradients(mean[:, None] + np.hstack([deviates, -deviates]))
    return np.add(*np.hsplit(gradients, 2)) / 2 - (precision * mean)[:, None]


def _draws(
    likelihood: Approximable, given: Conditional, n_pairs: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Draws x coefficients in antithetic pairs, and the skewness correction that each includes."""
    deviates = given.gaussian.deviates(n_pairs, rng)
    steps = given.gaussian.solve(_pair_gradients(likelihood, given.mean, deviates, given.precision))
    corrections = np.tile(steps / 3 + steps.mean(axis=1, keepdims=True) * 2 / 3, 2).T
    return given.mean + np.hstack([deviates, -deviates]).T + corrections, corrections


def _error(corrected: Singles, plain: Singles) -> float:
    """The error that is likely to remain in the worst quantity, in its posterior SDs."""
    is_reported = corrected.any(axis=-1)
    log_corrected, log_plain = (
        np.log(draws[is_reported].clip(min=1e-30)) for draws in (corrected, plain)
    )
    moved = np.abs(log_corrected - log_plain).mean(axis=-1) / log_corrected.std(axis=-1).clip(
        min=1e-6
    )
    return _ERROR_PER_CORRECTION * float(moved.max())
