"""The true values: what the whole simulated population would be expected to show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
from scipy import linalg

from episurvey.simulate import risk, vaccination
from episurvey.simulate.country import AGES, Country
from episurvey.simulate.epidemic import (
    DELAY,
    FALSE_POSITIVE_RATE,
    FIRST_DATE,
    Epidemic,
    detection_curve,
)
from episurvey.stats.arrays import Floats


@dataclass(frozen=True)
class Truth:
    """Expected incidence and positivity, averaged over the risk factors."""

    country: Country
    epidemic: Epidemic

    def incidence(self, days_later: int = 0) -> Floats:
        """Districts x ages x days: infections per person, dated `days_later` than they happen."""
        return _times(self._infecting, _lagging(self.epidemic, np.pad(DELAY, (days_later, 0))))

    def positivity(self) -> Floats:
        """Districts x ages x days."""
        shows_on = _lagging(self.epidemic, np.convolve(DELAY, detection_curve()))
        if self.epidemic.immune_days:
            # Immunity outlasts detection, so nobody has two infections at once.
            negative = 1 - _times(self._infecting, shows_on)
        else:
            # Detectable infections are Poisson, so P(none) = exp(-mean).
            negative = self._mean(lambda rates: np.exp(_times(rates, -shows_on)))
        return 1 - negative * (1 - FALSE_POSITIVE_RATE)

    @cached_property
    def _infecting(self) -> Floats:
        """The exposures that infect, on each of the epidemic's days."""
        immune_days = self.epidemic.immune_days
        return self._mean(
            lambda rates: _chances_of_infection(rates, immune_days) if immune_days else rates
        )

    def _mean(self, function: Callable[[Floats], Floats]) -> Floats:
        """Districts x ages x days, of a function of the exposure rates by age, risk and day."""
        strength, means = risk.strength(self.epidemic.days), {}
        for number, region in enumerate(self.country.regions):
            values, shares = risk.risk_distribution(region, AGES)
            by_risk = self.epidemic.by_age[number][:, None] * values[:, None] ** strength
            if self.epidemic.vaccination:
                # Averaging the rates first errs by under a tenth of positivity's own square.
                shares_vaccinated = vaccination.shares(AGES, self.epidemic.days)[:, None]
                by_risk *= 1 - (1 - vaccination.RELATIVE_EXPOSURE) * shares_vaccinated
            for district in np.flatnonzero(self.country.district_region == number):
                rates = by_risk * self.epidemic.by_district[district]
                means[district] = np.einsum("ar,ard->ad", shares, function(rates))
        return np.array([means[district] for district in sorted(means)])


def _times(series: Floats, matrix: Floats) -> Floats:
    """`series @ matrix` as one product, which is far quicker than one for each age."""
    return (series.reshape(-1, len(matrix)) @ matrix).reshape(*series.shape[:-1], -1)


def _chances_of_infection(rates: Floats, immune_days: int) -> Floats:
    """Each day's probability of being infected, allowing for immunity from earlier infections.

    Days lie along the last axis. Exposures on different days are independent.
    """
    chances = -np.expm1(-np.ascontiguousarray(np.moveaxis(rates, -1, 0)))
    susceptible = np.ones(chances.shape[1:])
    for day, chance in enumerate(chances):
        chance *= susceptible
        susceptible -= chance
        if day >= immune_days:
            susceptible += chances[day - immune_days]
    return np.moveaxis(chances, 0, -1)


def _lagging(epidemic: Epidemic, lag: Floats) -> Floats:
    """The matrix that convolves with `lag`, as the epidemic's days x the survey's days."""
    column = np.pad(lag, (0, len(epidemic.days) - len(lag)))
    return np.tril(linalg.toeplitz(column))[-epidemic.n_days :].T


def margins(name: str, country: Country, values: Floats, age_groups: Sequence[int]) -> pa.Table:
    """Population means of districts x ages x days: overall, by region and by age group."""
    people = country.people.sum(axis=1) * (age_groups[0] <= AGES)
    weights = {("all", "all"): people}
    for number, region in enumerate(country.regions):
        weights[region, "all"] = people * (country.district_region == number)[:, None]
    for first, stop in zip(age_groups, [*age_groups[1:], None], strict=True):
        label = f"{first}-{stop - 1}" if stop else f"{first}+"
        weights["all", label] = people * np.isin(AGES, AGES[first:stop])
    regions, ages = zip(*weights, strict=True)
    n_days = values.shape[-1]
    return pa.table(
        {
            "date": np.tile(np.datetime64(FIRST_DATE) + np.arange(n_days), len(weights)),
            "region": np.repeat(regions, n_days),
            "age_group": np.repeat(ages, n_days),
            name: np.concatenate([np.tensordot(w, values) / w.sum() for w in weights.values()]),
        }
    )


def margins_by(
    key: str, country: Country, positivity: dict[str, Floats], age_groups: list[int]
) -> pa.Table:
    """The margins of several curves, whose names go in the column `key`."""
    tables = {
        name: margins("positivity", country, values, age_groups)
        for name, values in positivity.items()
    }
    return pa.concat_tables(
        table.append_column(key, pa.repeat(name, len(table))) for name, table in tables.items()
    )
