"""The language in which models are stated: effects, their priors, a link and a smoothness."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal

from episurvey.stats.priors import SD, exponential, half_normal

TIME, NOISE = "time", "day_noise"
AREA = "local_authority"  # the factor whose levels have neighbours
USUAL_SD = half_normal(1)
LENGTH_SCALE = 35.0  # in days
_AREA_SD = exponential(0.217)  # penalised complexity: above 1 with a chance of 0.01

# How an effect varies in time:
#   trend   a thin-plate smooth, whose SD is that of the change in growth over a month
#   slope   a straight line, whose SD is divided by sqrt(1 + months)
#   drift   a constant plus a Matern 3/2 process, or for areas AR(1)
#   smooth  mgcv's s(day, by = factor), with an SD for each level
#   turn    further changes of growth in the last weeks, where one must not be smoothed away
#   daily   noise that a day's swabs share. It is in what is observed, but not in what is reported
Time = Literal["constant", "trend", "slope", "drift", "smooth", "turn", "daily"]
# How its levels are tied together:
#   exchangeable  they sum to zero. An ordered factor's follow a random walk, and areas' are BYM2
#   independent   each has its own draw
#   contrast      each but the first differs from the first
#   years         a smooth of age, for a factor whose levels are years
Coding = Literal["exchangeable", "independent", "contrast", "years"]
_NAMES = {"constant": (), "slope": ("slope",), "turn": ("turn",), "daily": (NOISE,)}


@dataclass(frozen=True)
class Effect:
    factors: tuple[str, ...] = ()
    time: Time = "constant"
    sd: SD = USUAL_SD
    coding: Coding = "exchangeable"

    @property
    def name(self) -> str:
        last = _NAMES.get(self.time, (TIME,))
        return ":".join((*self.factors, *last)) or "intercept"

    @property
    def key(self) -> frozenset[str]:
        return parts_of(self.name)


def parts_of(term: str) -> frozenset[str]:
    """A term's factors as a set, so that `a:b` and `b:a` are the same term."""
    return frozenset(part.strip() for part in term.split(":"))


def effect(term: str, sd: SD | None = None, coding: Coding = "exchangeable") -> Effect:
    """From a term such as `vaccinated`, `vaccinated:time`, `region:age_group` or `time`."""
    parts = [part.strip() for part in term.split(":")]
    factors = tuple(dict.fromkeys(part for part in parts if part != TIME))
    time: Time = "constant" if TIME not in parts else "drift" if factors else "trend"
    return Effect(factors, time, sd or (_AREA_SD if AREA in factors else USUAL_SD), coding)


@dataclass(frozen=True)
class Smoothness:
    trend_days: float = 10.0  # days for each basis function of the trend
    drift_days: float = 14.0  # and of a drift
    length_scale_days: float | None = LENGTH_SCALE  # of a drift. With None, it is learned
    n_functions: int = 10  # of a `smooth`


@dataclass(frozen=True)
class Spec:
    """Effects whose SDs are least certain come first, and fixed effects last."""

    effects: tuple[Effect, ...]
    link: Literal["cloglog", "logit"] = "cloglog"
    offset: float = 0.0  # the intercept's prior mean
    smoothness: Smoothness = Smoothness()
    is_exact: bool = False  # whether it is always sampled, and never approximated

    @property
    def factors(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for term in self.effects for name in term.factors))

    def with_terms(self, terms: Iterable[str]) -> "Spec":
        """Adds these terms, and any lower-order terms of an interaction that the model lacks."""
        added: dict[frozenset[str], Effect] = {}
        for term in map(effect, terms):
            added.setdefault(term.key, term)
        present = {frozenset(term.factors) for term in (*self.effects, *added.values())}
        if frozenset([AREA, TIME]) in added:  # lasting differences get a separate SD
            added.setdefault(frozenset([AREA]), effect(AREA))
        for term in list(added.values()):
            for size in range(len(term.factors) - 1, 0, -1):
                for factors in combinations(term.factors, size):
                    if frozenset(factors) not in present:
                        added.setdefault(frozenset(factors), effect(":".join(factors)))
        known = {term.key for term in self.effects}
        new = (term for key, term in added.items() if key not in known)
        return replace(self, effects=(*new, *self.effects))

    def with_priors(self, priors: Mapping[str, SD]) -> "Spec":
        """Replaces the priors on the SDs of the named terms."""
        by_key = {parts_of(term): sd for term, sd in priors.items()}
        effects = (replace(old, sd=by_key.get(old.key, old.sd)) for old in self.effects)
        return replace(self, effects=tuple(effects))
