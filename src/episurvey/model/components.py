"""A specification's effects as matrices. The fast predictor and the PyMC model both use these."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, reduce

import numpy as np

from episurvey.model.spec import AREA, LENGTH_SCALE, Coding, Effect, Smoothness, Spec
from episurvey.model.survey import MISSING, Survey
from episurvey.stats import basis
from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.predictor import CONSTANT, Term
from episurvey.stats.priors import SD, Shape, fixed
from episurvey.stats.spatial import Mixing, spectrum
from episurvey.stats.spectrum import LengthScale

PREDICTORS = "area_predictors"
_MONTH, _AREA_TIME_SCALE = 30, 60.0
_TURN_STEP, _N_TURNS = 4, 6  # days between the places where growth may turn
_LEAST_EXPECTED, _MOST_NOISY_DAYS = 3, 150
_YEAR_FUNCTIONS, _LENGTH_SCALE_YEARS = 14, 10.0  # at age 20


@dataclass(frozen=True)
class Component:
    """The term's loadings have a row for each combination of the factors' levels."""

    factors: tuple[str, ...]
    term: Term
    level: str | None = None  # set where the term belongs to a single level


def components(spec: Spec, survey: Survey) -> list[Component]:
    found = []
    for effect in spec.effects:
        if effect.time == "smooth":
            levels = survey.population.factor(*effect.factors).levels
            terms = level_smooths(len(levels), survey.day, spec.smoothness.n_functions, effect.sd)
            found += [  # each level has a penalised term and a linear one
                Component(effect.factors, term, levels[i // 2]) for i, term in enumerate(terms)
            ]
            continue
        by_factor = (_loadings(survey, name, effect.coding) for name in effect.factors)
        loadings = reduce(lambda one, other: np.kron(one, other).astype(float), by_factor, CONSTANT)
        has_constant = any(
            other.time == "constant" and set(other.factors) == set(effect.factors)
            for other in spec.effects
        )
        columns, shapes = _basis(effect, spec.smoothness, survey, has_constant)
        shapes += _mixing(effect, survey)
        term = Term(effect.name, 0, loadings, columns, effect.sd, shapes)
        found.append(Component(effect.factors, term))
    predictors = survey.population.factor(AREA).predictors if AREA in spec.factors else None
    if predictors is not None:
        found.append(Component((AREA,), Term(PREDICTORS, 0, predictors, CONSTANT, fixed(0.5))))
    return [part for part in found if part.term.size]


def level_smooths(n_levels: int, day: Ints, k: int, sd: SD) -> Iterator[Term]:
    """rstanarm's `s(day, by = factor)`, on the first surface."""
    days = np.arange(day.max() + 1, dtype=float)
    penalised, linear = basis.mgcv_thin_plate(day.astype(float), days, k)
    for index, indicator in enumerate(np.eye(n_levels)):
        yield Term(f"smooth_{index}", 0, indicator[:, None], penalised, sd)
        yield Term(f"linear_{index}", 0, indicator[:, None], linear, sd)


def _loadings(survey: Survey, name: str, coding: Coding) -> Floats:
    """Levels x contrasts: how a factor's effects are made from independent coefficients."""
    factor = survey.population.factor(name)
    size = len(factor.levels) - (MISSING in factor.levels)
    if factor.neighbours is not None:
        known = _bym2(size, factor.neighbours.tobytes())[0]
    elif coding == "independent":
        known = basis.each_level(size)
    elif coding == "contrast":
        known = np.eye(size)[:, 1:]
        known -= known[survey.population.combined([name])[survey.cell].clip(max=size - 1)].mean(0)
    elif coding == "years":
        # A year matters more at school or college than in retirement.
        ages = 40 * np.log1p(np.array(factor.levels, dtype=float) / 20)
        known = basis.matern(ages, _LENGTH_SCALE_YEARS, _YEAR_FUNCTIONS)
        known -= known.mean(axis=0)
    else:
        known = basis.random_walk(size) if factor.ordered else basis.sum_to_zero(size)
    if MISSING not in factor.levels:
        return known
    # The level of missing answers gets a separate coefficient, outside the others' constraint.
    padded = np.pad(known, (0, 1))
    padded[-1, -1] = 1
    return padded


@lru_cache(maxsize=1)
def _bym2(n_areas: int, pairs: bytes) -> tuple[Floats, Mixing | None]:
    """The loadings at the prior's median share. With no neighbours, areas are independent."""
    vectors, structured = spectrum(n_areas, np.frombuffer(pairs, np.int64).reshape(-1, 2))
    mixing = Mixing.penalised(structured) if pairs else None
    return vectors * np.sqrt(mixing.at_median if mixing else 1), mixing


def _mixing(effect: Effect, survey: Survey) -> tuple[Shape, ...]:
    """BYM2's mixing parameter, for an effect of areas that have neighbours."""
    if AREA not in effect.factors:
        return ()
    areas = survey.population.factor(AREA)
    mixing = _bym2(len(areas.levels), np.asarray(areas.neighbours).tobytes())[1]
    if mixing is None:
        return ()
    widths = [_loadings(survey, name, effect.coding).shape[1] for name in effect.factors]
    area = np.indices(widths)[effect.factors.index(AREA)].ravel()
    return (replace(mixing, structured=mixing.structured[area]),)


def _basis(
    effect: Effect, smoothness: Smoothness, survey: Survey, has_constant: bool
) -> tuple[Floats, tuple[Shape, ...]]:
    """An effect's basis in time, as days x functions, and any hyperparameters of its shape.

    `has_constant` says that another effect of the same factors is constant in time.
    """
    n_days = survey.n_days
    if effect.time == "drift" and AREA in effect.factors:
        dates = np.unique(survey.day)
        if len(dates) == 1:
            return np.zeros((1, 0)), ()
        # Rounds that lie far apart can show nothing quicker than their spacing.
        spacing = max(smoothness.drift_days, n_days / len(dates) / 1.5)
        shape, cosines = LengthScale.autoregressive(n_days, spacing, _AREA_TIME_SCALE)
        return cosines, (shape,)
    if effect.time == "turn":
        starts = np.arange(n_days - 1 - _TURN_STEP, 0, -_TURN_STEP)[:_N_TURNS]
        ramps = (np.arange(n_days, dtype=float)[:, None] - starts).clip(min=0)
        return ramps * math.sqrt(_TURN_STEP / _MONTH), ()
    if effect.time == "daily":
        return (np.arange(n_days)[:, None] == _noisy_days(survey)).astype(float), ()
    if effect.time == "trend":
        return _trend(n_days, smoothness.trend_days), ()
    if effect.time == "slope":
        # An epidemic can grow fast for a week, but not on average over a year.
        line = np.arange(n_days, dtype=float)[:, None] - (n_days - 1) / 2
        return line / math.sqrt(1 + n_days / _MONTH), ()
    if effect.time == "drift":
        return _drift(n_days, smoothness.drift_days, smoothness.length_scale_days, has_constant)
    return CONSTANT, ()


def _noisy_days(survey: Survey) -> Ints:
    """The days that get a random effect: the last month's, then those expecting most positives.

    The effect matters only where binomial noise is small. Counts by week or by round get none,
    since it could not be told from the curve.
    """
    tested, positive = (
        np.bincount(survey.day, counts) for counts in (survey.tested, survey.positive)
    )
    days = np.flatnonzero(tested)
    if len(days) < 7 or np.median(np.diff(days)) > 1:
        return days[:0]
    weekly = [np.convolve(counts, np.ones(7), "same")[days] for counts in (positive, tested)]
    expected = tested[days] * weekly[0] / weekly[1]
    is_late = days >= survey.n_days - _MONTH
    order = np.lexsort((-expected, ~is_late))
    return np.sort(days[order[expected[order] >= _LEAST_EXPECTED][:_MOST_NOISY_DAYS]])


@lru_cache(maxsize=8)
def _trend(n_days: int, days_per_function: float) -> Floats:
    """Scaled so that the SD is that of the change in the daily growth rate over a month."""
    k = max(8, math.ceil(n_days / days_per_function))
    return basis.curvature(n_days, k) / math.sqrt(_MONTH)


@lru_cache(maxsize=8)
def _drift(
    n_days: int, days_per_function: float, length_scale: float | None, has_constant: bool
) -> tuple[Floats, tuple[Shape, ...]]:
    """A Matern 3/2 basis, after a column of ones unless another effect supplies the constant."""
    constant = np.ones((n_days, 0 if has_constant else 1))
    if length_scale is None:
        shape, sines = LengthScale.with_basis(n_days, days_per_function, LENGTH_SCALE)
        return np.hstack([constant, sines]), (shape.after(constant.shape[1]),)
    k = max(5, math.ceil(n_days / days_per_function))
    return np.hstack([constant, basis.matern(np.arange(n_days, dtype=float), length_scale, k)]), ()
