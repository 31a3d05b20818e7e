"""A simulated epidemic like England's in 2020: how often people are exposed, and when it shows.

Growth rates change abruptly, regions turn upward on different days, districts have outbreaks of
their own, and the surge in young adults differs by region. The fitted models have none of these.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy import special

from episurvey.simulate.country import AGES, Country
from episurvey.stats.arrays import Floats, Ints

FIRST_DATE = date(2020, 4, 26)
LAST_DATE = date(2020, 11, 1)
N_DAYS = (LAST_DATE - FIRST_DATE).days + 1
DETECTABLE_DAYS = 45
# Exposures begin early enough to account for everyone who is positive on the first day.
_LEAD_DAYS = DETECTABLE_DAYS + 10
EXPOSURE_DAYS = np.arange(-_LEAD_DAYS, N_DAYS)
# The chance that an exposure becomes an infection 0, 1, 2, ... days later.
DELAY = np.array([0.3, 0.1, 0.15, 0.15, 0.15, 0.1, 0.05])
FALSE_POSITIVE_RATE = 0.00005
SYMPTOMATIC_SHARE = 0.55

# The level in spring and at the end, each relative to England's, and the day of the autumn rise.
_REGIONS = {
    "East Midlands": (1.0, 1.25, 116),
    "East of England": (0.9, 0.5, 121),
    "London": (1.3, 0.7, 112),
    "North East": (1.1, 1.4, 112),
    "North West": (1.3, 1.6, 106),
    "South East": (0.8, 0.55, 120),
    "South West": (0.6, 0.6, 124),
    "West Midlands": (1.1, 1.15, 114),
    "Yorkshire and The Humber": (1.1, 1.7, 110),
}


def day_of(month: int, day: int) -> int:
    return (date(2020, month, day) - FIRST_DATE).days


def exposure_days(n_days: int) -> Ints:
    return np.arange(-_LEAD_DAYS, n_days)


def detection_curve() -> Floats:
    """The chance of testing positive by day since infection (Hellewell et al. 2021)."""
    from_peak = np.arange(DETECTABLE_DAYS) - np.exp(1.177)
    slope = np.where(from_peak < 0, np.exp(0.762), -np.exp(-1.490))
    return special.expit(1.583 + slope * from_peak)


@dataclass(frozen=True)
class Epidemic:
    """Daily exposure rates of people without risk factors, over `days`."""

    by_district: Floats  # districts x days
    by_age: Floats  # regions x ages x days; multiplies `by_district`
    attack_rate: float = 0.55  # in an event that a household shares, of its most exposed member
    immune_days: int = 0  # after an exposure that infects, in which no other does
    vaccination: bool = False

    @property
    def n_days(self) -> int:
        """The survey's length."""
        return int(self.by_district.shape[1]) - _LEAD_DAYS

    @property
    def days(self) -> Ints:
        return exposure_days(self.n_days)


def draw_epidemic(country: Country, rng: np.random.Generator, *, peaked: bool = False) -> Epidemic:
    """With `peaked`, controls from 2 October turn the autumn wave over."""
    regional = np.array([_regional_log_rate(*_REGIONS[name], rng) for name in country.regions])
    if peaked:
        regional += np.interp(
            EXPOSURE_DAYS, [day_of(9, 1), day_of(10, 2), day_of(10, 18), N_DAYS], [0, 0.7, -1, -1.8]
        )
    shape = len(country.districts), 1
    lasting = rng.normal(0, 0.2, shape)
    outbreak = rng.exponential(0.4, shape) * bump(EXPOSURE_DAYS, rng.uniform(0, N_DAYS, shape), 10)
    local = lasting + outbreak
    summer_rise = 0.7 * special.expit((EXPOSURE_DAYS - day_of(7, 10)) / 6)
    flare = summer_rise - 0.3 * special.expit((EXPOSURE_DAYS - day_of(9, 25)) / 8)
    by_district = regional[country.district_region] + local + country.boosted[:, None] * flare
    by_age = np.array([_age_log_rate(rng) for _ in country.regions])
    return Epidemic(np.exp(by_district), np.exp(by_age))


def _regional_log_rate(spring: float, end: float, rise: int, rng: np.random.Generator) -> Floats:
    corners = {
        EXPOSURE_DAYS[0]: 2e-4 * spring,
        day_of(3, 23): 5e-4 * spring,
        day_of(6, 20): 2.2e-5 * spring,
        rise + rng.integers(-5, 6): 3e-5 * np.sqrt(spring * end),
        day_of(9, 25) + rng.integers(-5, 6): 3.6e-4 * end,
        day_of(10, 18) + rng.integers(-4, 5): 1.05e-3 * end,
        N_DAYS: 1.05e-3 * end,
    }
    levels = np.log(list(corners.values())) + rng.normal(0, 0.15, len(corners))
    return np.interp(EXPOSURE_DAYS, list(corners), levels)


def _age_log_rate(rng: np.random.Generator) -> Floats:
    lasting = np.interp(AGES, [0, 10, 18, 50, 75], [-0.3, -0.2, 0.1, 0.0, -0.35])
    young_adults = np.interp(AGES, [9, 16, 18, 23, 27, 38], [0, 0.35, 1, 1, 0.35, 0])
    surge = rng.normal(1.3, 0.2) * bump(EXPOSURE_DAYS, day_of(9, 20) + rng.normal(0, 4), 22)
    return lasting[:, None] + young_adults[:, None] * surge


def bump(at: Ints, peak: Floats | float, width: float) -> Floats:
    """A Gaussian curve of height 1."""
    return np.exp(-(((at - peak) / width) ** 2) / 2)
