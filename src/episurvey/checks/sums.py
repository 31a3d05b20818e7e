"""Finding the levels of a factor that are sums of others, by arithmetic alone."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from episurvey.stats.arrays import Flags, Floats, Ints

# Limits on how many such matches chance alone would give in the table. Below the first, a sum is
# taken for a total. Below the second, the user is asked.
_SURE, _DOUBTFUL = 1e-4, 0.2
_EVERY_SUBSET, _BY_REGRESSION = 14, 150  # the most levels that are searched in each way
_COLUMNS_SEARCHED = 8


@dataclass(frozen=True)
class Sum:
    level: int
    members: Ints
    is_sure: bool


def find_sums(values: Floats, present: Flags, group: Ints, *, rounded: bool) -> list[Sum]:
    """`values` is levels x columns, in the file's order. Levels of one `group` lie in one area.

    A level is compared in the columns where it is present. Small levels go first, so that a total
    is matched to the details and not to their subtotals. Two equal levels make no sum.
    """
    found, is_detail = [], np.asarray(values.any(axis=1))
    units = _units(values)
    for level in np.argsort(values.sum(axis=1), kind="stable"):
        if is_detail[level]:
            columns = np.flatnonzero(present[level])
            if match := _as_sum(level, values, columns, units, is_detail, group, rounded):
                found.append(match)
                is_detail[level] = False
    return found


def _as_sum(
    level: int,
    values: Floats,
    columns: Ints,
    units: Floats,
    is_detail: Flags,
    group: Ints,
    rounded: bool,
) -> Sum | None:
    """The first set of other details that adds up to this level in these columns."""
    largest = columns[np.argsort(-values[level, columns])]
    searched = largest[:_COLUMNS_SEARCHED]
    others = is_detail & values[:, searched].any(axis=1) & (np.arange(len(values)) != level)
    unit = units[searched].sum() * rounded
    target, near_miss = values[level, columns], None
    for members, n_tried in _candidates(values, level, largest, others, group, unit):
        summed = values[np.ix_(members, columns)].sum(axis=0)
        error = np.abs(summed - target)
        allowed = np.minimum(units[columns] * len(members) / 2, target / 1000) * rounded
        is_whole = len(members) == others.sum()
        if (error <= allowed + 1e-9 * target).all():
            # Each distinct figure has this chance of matching so closely by accident.
            _, distinct = np.unique(target, return_index=True)
            chance = (2 * error + units[columns]) * 2 * len(members) / target.clip(min=1e-300)
            by_chance = len(values) * n_tried * chance[distinct].clip(max=1).prod()
            if by_chance < _DOUBTFUL or is_whole or _fill_its_area(level, members, group, others):
                return Sum(level, members, bool(by_chance < _SURE))
        elif is_whole and _is_near(target, summed):
            near_miss = Sum(level, members, is_sure=False)
    return near_miss


def _fill_its_area(level: int, members: Ints, group: Ints, others: Flags) -> bool:
    """Whether the members are all the other levels of the level's area."""
    return group[level] >= 0 and np.array_equal(
        members, np.flatnonzero(others & (group == group[level]))
    )


def _is_near(total: Floats, summed: Floats) -> bool:
    """Whether it is a little above the sum, as a total that includes unknown levels would be."""
    most = 1.1 if len(np.unique(total)) >= 8 else 1.003
    return bool((summed <= total).all() and total.sum() <= most * summed.sum())


def _candidates(
    values: Floats, level: int, largest: Ints, others: Flags, group: Ints, unit: float
) -> Iterator[tuple[Ints, float]]:
    """Sets of levels whose sum may match, each with the number of such sets that were tried."""
    some = values[:, largest[:_COLUMNS_SEARCHED]]
    sizes = some.sum(axis=1)
    smaller = np.flatnonzero(others & (some <= some[level]).all(axis=1))
    if len(smaller) < 2:
        return

    def matches(sums: Floats, counts: Ints) -> Flags:
        allowed = np.minimum(unit * counts / 2, sizes[level] / 1000) + 1e-9 * sizes[level]
        return (np.abs(sums - sizes[level]) <= allowed) & (counts > 1)

    for members in (smaller, smaller[group[smaller] == group[level]]):
        if len(members) > 1 and 0.9 <= sizes[members].sum() / sizes[level] <= 1.001:
            yield members, 1
    # A subtotal stands just after its members, or just before them.
    in_order = np.flatnonzero(others)
    for run in (in_order[in_order < level][::-1], in_order[in_order > level]):
        for last in np.flatnonzero(matches(sizes[run].cumsum(), np.arange(len(run)) + 1))[:2]:
            yield np.sort(run[: last + 1]), 2
    if len(smaller) <= _EVERY_SUBSET:
        chosen = np.arange(2 ** len(smaller))[:, None] >> np.arange(len(smaller)) & 1
        for row in np.flatnonzero(matches(chosen @ sizes[smaller], chosen.sum(axis=1)))[:50]:
            yield smaller[chosen[row] > 0], len(chosen) / len(smaller)
    elif len(smaller) <= min(_BY_REGRESSION, len(largest)):
        wide = values[:, largest[: 2 * len(smaller)]]
        shares = np.linalg.lstsq(wide[smaller].T, wide[level])[0]
        if (shares > 0.5).sum() > 1:
            yield smaller[shares > 0.5], 2.0 ** len(smaller)


def _units(values: Floats) -> Floats:
    """What each column seems to be rounded to."""
    return np.gcd.reduce(np.round(values * 1000).astype(np.int64), axis=0).clip(min=1) / 1000
