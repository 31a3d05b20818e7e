"""The true values: what the whole simulated population would be expected to show."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
from scipy import linalg

from episurvey.simulate import risk
from episurvey.simulate.country import AGES, Country
from episurvey.simulate.epidemic import (
    DELAY,
    EXPOSURE_DAYS,
    FALSE_POSITIVE_RATE,
    FIRST_DATE,
    N_DAYS,
    Epidemic,
    detection_curve,
)
from episurvey.stats.arrays import Floats


def expected_positivity(country: Country, epidemic: Epidemic) -> Floats:
    """Districts x ages x days. Detectable infections are Poisson, so P(none) = exp(-mean)."""
    shows_on = _lagging(np.convolve(DELAY, detection_curve()))
    result = np.empty((len(country.districts), len(AGES), N_DAYS))
    for number, region in enumerate(country.regions):
        values, shares = risk.risk_distribution(region, AGES)
        by_risk = epidemic.by_age[number][:, None] * values[:, None] ** risk.STRENGTH
        for district in np.flatnonzero(country.district_region == number):
            mean = by_risk @ (epidemic.by_district[district][:, None] * shows_on)
            negative = np.einsum("ar,ard->ad", shares, np.exp(-mean))
            result[district] = 1 - negative * (1 - FALSE_POSITIVE_RATE)
    return result


def exposure_rates(country: Country, epidemic: Epidemic) -> Floats:
    """Districts x ages x `EXPOSURE_DAYS`, averaged over the risk factors."""
    distributions = (risk.risk_distribution(region, AGES) for region in country.regions)
    mean_risk = [shares @ values[:, None] ** risk.STRENGTH for values, shares in distributions]
    return (epidemic.by_age * mean_risk)[country.district_region] * epidemic.by_district[:, None]


def expected_incidence(exposures: Floats, days_later: int = 0) -> Floats:
    """Districts x ages x days: infections per person, dated `days_later` than they happen."""
    return exposures @ _lagging(np.pad(DELAY, (days_later, 0)))


def _lagging(lag: Floats) -> Floats:
    """Exposure days x survey days, with `lag` by the days between them."""
    column = np.pad(lag, (0, len(EXPOSURE_DAYS) - len(lag)))
    return np.tril(linalg.toeplitz(column))[-N_DAYS:].T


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
    return pa.table(
        {
            "date": np.tile(np.datetime64(FIRST_DATE) + np.arange(N_DAYS), len(weights)),
            "region": np.repeat(regions, N_DAYS),
            "age_group": np.repeat(ages, N_DAYS),
            name: np.concatenate([np.tensordot(w, values) / w.sum() for w in weights.values()]),
        }
    )
