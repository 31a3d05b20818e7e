"""Local areas' weekly estimates, their chances of being high and of rising, and their ranks."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from episurvey.fits.job import estimates
from episurvey.model.spec import AREA
from episurvey.model.survey import Survey
from episurvey.stats.arrays import Ints, Singles
from episurvey.stats.poststratify import Weights
from episurvey.stats.summary import interval

REST = "(rest of "  # starts the name of what a region has outside its areas, which is not reported
_VALUES_AT_ONCE = 20_000_000


@dataclass(frozen=True)
class Areas:
    """A survey's local areas. The margins of `weights` are the whole, and then each area."""

    survey: Survey
    names: tuple[str, ...]
    weights: Weights

    @classmethod
    def of(cls, survey: Survey) -> "Areas | None":
        if AREA not in (factor.name for factor in survey.population.factors):
            return None
        margins, weights = survey.margins([(), (AREA,)])
        return cls(survey, tuple(margin[AREA] for margin in margins[1:]), weights)

    @property
    def days(self) -> Ints:
        """The days that are reported: every seventh, counted back from the last."""
        return np.arange((self.survey.n_days - 1) % 7, self.survey.n_days, 7)

    def rows(self, model: Any, coefficients: Any, **key: str) -> pa.Table:
        """The populated areas' estimates. `model` is any that can `poststratify`."""
        people, last = self.weights.totals()[1:], self.survey.n_days - 1
        kept = np.flatnonzero(people.all(axis=1) & ~np.char.startswith(self.names, REST))
        tables, step = [], max(1, _VALUES_AT_ONCE // (len(self.names) * len(coefficients)))
        for days in np.split(self.days, range(step, len(self.days), step)):
            # Each day is compared with a week before. Day 0 has none, and takes a week after.
            compared = np.where(days > 0, (days - 7).clip(min=0), min(7, last))
            wanted, at = np.unique(np.concatenate([days, compared]), return_inverse=True)
            both = model.poststratify(self.weights, coefficients, wanted)
            whole, (draws, others) = both[0, at[: len(days)]], np.hsplit(both[1 + kept][:, at], 2)
            rising = ((draws > others) == (days > 0)[:, None]).mean(axis=-1)
            tables.append(
                estimates(
                    quantity="local",
                    **key,
                    area=np.array(self.names)[kept, None],
                    date=self.survey.dates[days],
                    population=people[kept][:, days],
                    probability_above=(draws > whole).mean(axis=-1),
                    probability_positive=rising if last else np.nan,
                    **interval(draws),
                    **rank_limits(draws),
                )
            )
        return pa.concat_tables(tables)


def rank_limits(draws: Singles) -> dict[str, Any]:
    """95% limits of each area's rank, the highest being 1, from areas x any axes x draws."""
    by_draw = np.ascontiguousarray(np.moveaxis(-draws, 0, -1))
    ranks = np.empty(by_draw.shape, np.float32)
    np.put_along_axis(ranks, by_draw.argsort(), np.arange(1, len(draws) + 1), -1)
    limits = interval(np.moveaxis(ranks, -1, 0))
    return {"rank_lower": np.floor(limits["lower"]), "rank_upper": np.ceil(limits["upper"])}
