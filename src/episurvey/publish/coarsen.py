"""Making counts and estimates too coarse to show one person."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from episurvey.publish.draft import LIMITS
from episurvey.publish.ledger import Row

Z = 1.959963984540054
_COARSEST = 0.5
_REACH_STEP = 0.25  # a limit's distance from its estimate is rounded up to this, in standard errors


@dataclass(frozen=True)
class Band:
    low: int
    high: int

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2


def band(count: int, min_count: int) -> Band:
    """Zero, the small counts, and then equal bands: 5 to 10, 11 to 16, ... for a minimum of 5.

    Their width is even, so that no middle can be taken for a count.
    """
    if count < min_count:
        return Band(1, min_count - 1) if count else Band(0, 0)
    width = max(min_count + min_count % 2, 4)
    low = count - (count - min_count) % width
    return Band(low, low + width - 1)


def nearest(value: float, step: float) -> float:
    return round(value / step) * step


def decimal_step(least: float) -> float:
    """The first of 1, 2 and 5 times a power of ten that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least)


@dataclass(frozen=True)
class Scale:
    """A link function and its inverse. It takes values between 0 and `top`."""

    to: Callable[[float], float]
    back: Callable[[float], float]
    top: float

    def holds(self, value: float) -> bool:
        return 0 < value < self.top


LOG = Scale(math.log, math.exp, math.inf)
LOGIT = Scale(lambda p: math.log(p / (1 - p)), lambda x: (1 + math.tanh(x / 2)) / 2, 1)


@dataclass(frozen=True)
class Baseline:
    """What counts alone would give on a scale: an estimate and its standard error."""

    centre: float
    spread: float


def rebase(row: Row, scale: Scale, exact: Baseline, rough: Baseline, step: float) -> None:
    """Moves an estimate and its limits from the exact baseline to the rough one.

    Only their rounded distances from it are kept. The limits widen for what the rounding adds.
    """
    old, new = exact.centre, rough.centre
    if scale.holds(row["estimate"]):
        old = scale.to(row["estimate"])
        new += nearest(old - exact.centre, step)
        row["estimate"] = scale.back(new)
    rounding = Z * step / math.sqrt(12 if exact == rough else 6)
    for limit, sign in (("lower", -1), ("upper", 1)):
        if scale.holds(row[limit]):
            errors = abs(scale.to(row[limit]) - old) / exact.spread
            reach = math.ceil(errors / _REACH_STEP) * _REACH_STEP * rough.spread
            row[limit] = scale.back(new + sign * math.hypot(reach, rounding))


def blur(row: Row, scale: Scale, min_count: int, centre: float = 0) -> None:
    """Rounds an estimate to about what `min_count` people would move it by.

    On the log or logit scale one case moves an estimate by about its variance, which the limits
    give. That is rounded too, or the step would tell the count. The grid passes through `centre`.
    """
    if any(row[name] is None for name in LIMITS):
        return
    inside = [scale.to(row[name]) for name in LIMITS if scale.holds(row[name])]
    error = (max(inside) - min(inside)) / Z / (len(inside) - 1) if len(set(inside)) > 1 else 1.0
    step = 2.0 ** round(math.log2(min_count * error**2))
    baseline = Baseline(centre, math.sqrt(step / min_count))
    rebase(row, scale, baseline, baseline, min(step, _COARSEST))
