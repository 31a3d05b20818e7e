"""A simulated vaccination campaign that starts with the oldest, and halves a person's exposure."""

from datetime import timedelta

import numpy as np
import pyarrow as pa

from episurvey.simulate.epidemic import FIRST_DATE
from episurvey.stats.arrays import Floats, Ints

RELATIVE_EXPOSURE = 0.5
# Each band's first age, the days on which its campaign starts and ends, and its share by then.
_BANDS = (
    (0, 91, 182, 0.3),
    (17, 49, 147, 0.5),
    (35, 14, 112, 0.6),
    (50, -21, 84, 0.7),
    (70, -49, 42, 0.8),
)


def shares(ages: Ints, days: Ints) -> Floats:
    """Ages x days: the share who have been vaccinated."""
    start, end, final = _campaigns(ages)[..., None]
    return final * ((days - start) / (end - start)).clip(0, 1)


def draw_days(ages: Ints, rng: np.random.Generator) -> Floats:
    """The day of each person's vaccination; infinite for those who never have it."""
    start, end, final = _campaigns(ages)
    place = rng.random(len(ages)) / final
    return np.where(place < 1, start + place * (end - start), np.inf)


def shares_input() -> pa.Table:
    """The input population_shares."""
    rows = []
    for (first, start, end, final), after in zip(_BANDS, [*_BANDS[1:], None], strict=True):
        ages = f"{first}-{after[0] - 1}" if after else f"{first}+"
        for day, share in ((start, 0.0), (end, final)):
            key = {"factor": "vaccinated", "date": FIRST_DATE + timedelta(day), "age_group": ages}
            rows += [key | {"level": "yes", "share": share}]
            rows += [key | {"level": "no", "share": round(1 - share, 6)}]
    return pa.Table.from_pylist(rows)


def _campaigns(ages: Ints) -> Floats:
    table = np.array(_BANDS)
    return table[np.searchsorted(table[:, 0], ages, side="right") - 1, 1:].T
