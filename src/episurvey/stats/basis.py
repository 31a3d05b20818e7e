"""Bases for smooth functions and for sets of effects, scaled to suit N(0, SD) coefficients."""

import numpy as np
from scipy import linalg

from episurvey.stats.arrays import Floats

# mgcv's root-mean-square row norm of the penalised block on daily data, by basis size.
_MGCV_ROW_NORM = {5: 0.26, 6: 0.37, 8: 0.43, 10: 0.46, 12: 0.47}
_MAX_KNOTS = 1000


def thin_plate(knots: Floats, at: Floats, k: int) -> Floats:
    """The k - 2 penalised columns of Wood's (2003) thin-plate regression spline.

    The sum of squared coefficients equals the integral of the squared second derivative.
    `knots` must be distinct; with fewer than k of them there are fewer columns.
    """
    k = min(k, len(knots))
    if k < 3:
        return np.zeros((len(at), 0))
    origin, unit = knots.mean(), np.ptp(knots)
    knots, at = (knots - origin) / unit, (at - origin) / unit
    values, vectors = linalg.eigh(radial := _radial(knots, knots), driver="evd")
    largest = np.argsort(-np.abs(values))[:k]
    values, vectors = values[largest], vectors[:, largest]
    constrained = linalg.null_space(np.vander(knots, 2).T @ vectors)
    penalty, rotation = linalg.eigh(constrained.T @ (values[:, None] * constrained))
    weights = vectors @ constrained @ rotation / np.sqrt(penalty)
    weights *= signs(radial @ weights)
    return _radial(at, knots) @ weights * unit**1.5


def mgcv_thin_plate(observed: Floats, at: Floats, k: int) -> tuple[Floats, Floats]:
    """The penalised and the linear columns of a smooth, as `stan_gamm4` gets them from mgcv.

    Both are centred and scaled over `observed` (one value for each cell), never over `at`.
    """
    knots, counts = np.unique(observed, return_counts=True)
    if len(knots) < 2:
        return np.zeros((len(at), 0)), np.zeros((len(at), 0))
    share = counts / counts.sum()
    points = np.concatenate([knots, at])
    columns = np.column_stack([thin_plate(knots, points, k), points])
    columns -= share @ columns[: len(knots)]
    mean_square = share @ columns[: len(knots)] ** 2
    row_norm = np.interp(k, list(_MGCV_ROW_NORM), list(_MGCV_ROW_NORM.values()))
    penalised, linear = columns[len(knots) :, :-1], columns[len(knots) :, -1:]
    width = penalised.shape[1]
    if width:
        penalised = penalised * row_norm / np.sqrt(mean_square[:-1].sum())
    return penalised, linear * row_norm / np.sqrt(max(width, 1) * mean_square[-1])


def curvature(n_days: int, k: int) -> Floats:
    """Thin-plate columns over consecutive days, free of any constant or straight line.

    With N(0, 1) coefficients the slope is a random walk whose variance grows by 1 a day,
    whatever the span.
    """
    days = np.arange(n_days, dtype=float)
    columns = thin_plate(_knots(days), days, k)
    line, _ = np.linalg.qr(np.vander(days, 2))
    return columns - line @ (line.T @ columns)


def matern(points: Floats, length_scale: float, k: int) -> Floats:
    """The k leading eigenfunctions of a Matern 3/2 process of variance 1, at sorted points."""
    knots = _knots(points)
    k = min(k, len(knots))

    def covariance(a: Floats) -> Floats:
        distance = np.sqrt(3) * np.abs(a[:, None] - knots) / length_scale
        return (1 + distance) * np.exp(-distance)

    values, vectors = linalg.eigh(
        covariance(knots), subset_by_index=(len(knots) - k, len(knots) - 1)
    )
    return covariance(points) @ vectors * signs(vectors) / np.sqrt(values)


def sum_to_zero(n_levels: int) -> Floats:
    """Orthonormal columns that span the effects which sum to zero over the levels."""
    return linalg.helmert(n_levels).T


def random_walk(n_levels: int) -> Floats:
    """A column for each step from one level to the next, centred over the levels."""
    steps = np.tri(n_levels, n_levels - 1, -1)
    return steps - steps.mean(axis=0)


def each_level(n_levels: int) -> Floats:
    """One column for each level. A factor with one level has no effect beyond the intercept."""
    return np.eye(n_levels, n_levels if n_levels > 1 else 0)


def signs(columns: Floats) -> Floats:
    """The signs that make each column's first sizeable entry positive.

    LAPACK's choice of an eigenvector's sign differs between processors. The largest entry would
    not settle it, since on even points half of the columns have two, of opposite signs.
    """
    sizes = np.abs(columns)
    first = (sizes > sizes.max(axis=0) / np.e).argmax(axis=0)
    return np.sign(columns[first, np.arange(columns.shape[1])])


def _knots(points: Floats) -> Floats:
    return points if len(points) <= _MAX_KNOTS else np.linspace(points[0], points[-1], _MAX_KNOTS)


def _radial(a: Floats, b: Floats) -> Floats:
    distance = np.abs(a[:, None] - b)
    return distance * distance * distance / 12
