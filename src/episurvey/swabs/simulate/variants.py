"""A simulated variant that takes over, and the sequencing that finds it."""

import numpy as np
import pyarrow as pa
from scipy import special

from episurvey.simulate.columns import labels
from episurvey.simulate.country import Country
from episurvey.stats.arrays import Floats
from episurvey.swabs.simulate.cohort import People, Visits
from episurvey.swabs.simulate.records import is_positive

VARIANTS = ("Old", "New", "Minor")
_SEQUENCED = 0.4


def draw_shares(n_regions: int, n_days: int, rng: np.random.Generator) -> Floats:
    """Regions x variants x days. The new one reaches each in turn, and its advantage fades."""
    since = np.arange(n_days) - (n_days - rng.uniform(20, 45) + rng.uniform(-8, 8, (n_regions, 1)))
    new = np.where(since < 0, 0.11, 0.08) * since
    minor = np.broadcast_to(rng.normal(-2.3, 0.2, (n_regions, 1)), new.shape)
    return special.softmax(np.stack([np.zeros(new.shape), new, minor], axis=1), axis=1)


def lineages(
    country: Country, people: People, visits: Visits, shares: Floats, rng: np.random.Generator
) -> pa.Array:
    """What each swab would carry if positive. A household's infections are mostly of one."""
    region = country.district_region[people.district[visits.person]]
    below = shares[region, :, visits.day].cumsum(axis=1)
    uniform = rng.random(people.household.max() + 1)[people.household[visits.person], None]
    return labels(VARIANTS, (uniform > below[:, :-1]).sum(axis=1))


def sequenced(visits: pa.Table, rng: np.random.Generator) -> pa.Table:
    """Only some of the positives keep their `variant`."""
    is_typed = is_positive(visits) & (rng.random(len(visits)) < _SEQUENCED)
    names = visits["variant"].cast(pa.string()).to_numpy(False)
    typed = pa.array(names, pa.string(), mask=~is_typed)
    return visits.drop(["variant"]).append_column("variant", typed)


def positivity_by_variant(
    country: Country, positivity: Floats, shares: Floats
) -> dict[str, Floats]:
    by_district = shares[country.district_region]
    return {name: positivity * by_district[:, i, None] for i, name in enumerate(VARIANTS)}
