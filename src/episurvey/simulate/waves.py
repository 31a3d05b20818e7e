"""A simulated epidemic of repeated waves, high enough to infect most people within a year.

Each wave turns abruptly, reaches the regions on different days and at different heights, and
favours an age of its own. The fitted models have no such form.
"""

import numpy as np

from episurvey.simulate.country import AGES, Country
from episurvey.simulate.epidemic import Epidemic, bump, exposure_days

_YEARLY_EXPOSURES = 1.4  # of a person without risk factors, on average
_RISE_OR_FALL_DAYS = (35, 75)
_ATTACK_RATE = 0.9


def draw_waves(country: Country, n_days: int, rng: np.random.Generator) -> Epidemic:
    days = exposure_days(n_days)
    n_turns = len(days) // _RISE_OR_FALL_DAYS[0] + 3
    turns = days[0] - _RISE_OR_FALL_DAYS[1] + rng.uniform(*_RISE_OR_FALL_DAYS, n_turns).cumsum()
    heights = np.resize([-0.9, 0.9], n_turns) + rng.normal(0, 0.3, n_turns)
    regional = np.array(
        [
            np.interp(
                days,
                turns + rng.uniform(-7, 7, n_turns),
                heights + rng.normal(0, 0.15) + rng.normal(0, 0.25, n_turns),
            )
            for _ in country.regions
        ]
    )
    regional += np.interp(days, [days[0], 30], [-3, 0])  # so that few are immune at the start
    shape = len(country.districts), 1
    outbreak = rng.exponential(0.4, shape) * bump(days, rng.uniform(0, n_days, shape), 10)
    by_district = np.exp(regional[country.district_region] + rng.normal(0, 0.2, shape) + outbreak)
    by_age = np.interp(AGES, [0, 10, 40, 75], [0, 0.2, 0.1, -0.4])[:, None] + sum(
        rng.uniform(0.3, 0.9)
        * bump(AGES, rng.uniform(5, 50), 9)[:, None]
        * bump(days, peak - rng.uniform(0, 20), 25)
        for peak in turns[1::2]
    )
    return Epidemic(
        by_district * _YEARLY_EXPOSURES / 365 / by_district.mean(),
        np.repeat(np.exp(by_age)[None], len(country.regions), axis=0),
        _ATTACK_RATE,
    )
