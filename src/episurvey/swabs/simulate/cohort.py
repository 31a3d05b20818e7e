"""The simulated sample: households, their members, and the days on which they are visited."""

from dataclasses import dataclass

import numpy as np

from episurvey.simulate import risk
from episurvey.simulate.columns import choose
from episurvey.simulate.country import AGES, Country
from episurvey.simulate.epidemic import N_DAYS, day_of
from episurvey.stats.arrays import Flags, Ints

_SIZE_SHARES = np.array([0.28, 0.43, 0.13, 0.115, 0.035, 0.01])
# Weekly for five visits, then monthly.
_VISIT_OFFSETS = np.array([0, 7, 14, 21, 28, 56, 84, 112, 140, 168])
_ATTENDS = 0.96
_STAYS_FOR_MONTHLY_VISITS = 0.85
_BOOST = 5.0


@dataclass(frozen=True)
class People:
    """One entry for each person, household by household."""

    household: Ints
    district: Ints
    age: Ints
    sex: Ints
    job: Ints
    ethnicity: Ints
    hospital: Ints
    carehome: Ints


@dataclass(frozen=True)
class Visits:
    """One entry for each visit, person by person and then by day."""

    person: Ints
    day: Ints


def draw_cohort(country: Country, n_swabs: int, rng: np.random.Generator) -> tuple[People, Visits]:
    n_households = n_swabs // 7 + 50  # more than enough; the surplus is cut off below
    enrolled = _enrolment_days(n_households, rng)
    people = _members(country, _districts(country, enrolled, rng), rng)
    days = enrolled[:, None] + _VISIT_OFFSETS
    days[:, 1:] += rng.integers(-2, 3, days[:, 1:].shape)
    stays = rng.random((n_households, 1)) < _STAYS_FOR_MONTHLY_VISITS
    held = (days < N_DAYS) & (stays | (_VISIT_OFFSETS <= 28))
    return _attend(people, days, held, n_swabs, rng)


def draw_panel(
    country: Country, n_swabs: int, n_days: int, rng: np.random.Generator
) -> tuple[People, Visits]:
    """The same households throughout, each visited every week."""
    weeks = np.arange(0, n_days, 7)
    n_households = n_swabs // len(weeks) + 50  # more than enough, as above
    enrolled = rng.integers(7, size=n_households)
    people = _members(country, _districts(country, enrolled, rng), rng)
    days = enrolled[:, None] + weeks
    days[:, 1:] += rng.integers(-1, 2, days[:, 1:].shape)
    return _attend(people, days, days < n_days, n_swabs, rng)


def _attend(
    people: People, days: Ints, held: Flags, n_swabs: int, rng: np.random.Generator
) -> tuple[People, Visits]:
    """`days` and `held` are households x planned visits."""
    attended = held[people.household]
    attended[:, 1:] &= rng.random(attended[:, 1:].shape) < _ATTENDS
    person, number = (indices[:n_swabs] for indices in np.nonzero(attended))
    kept = People(**{name: values[: person[-1] + 1] for name, values in vars(people).items()})
    return kept, Visits(person, days[people.household[person], number])


def _enrolment_days(n_households: int, rng: np.random.Generator) -> Ints:
    """Recruitment is slow until August, then grows to its peak in October."""
    corners = [0, day_of(5, 20), day_of(6, 10), day_of(7, 25), day_of(9, 1), day_of(10, 5), N_DAYS]
    pace = np.interp(np.arange(N_DAYS), corners, [0.9, 1.0, 0.4, 0.6, 3.0, 7.5, 7.5])
    return rng.choice(N_DAYS, n_households, p=pace / pace.sum())


def _districts(country: Country, enrolled: Ints, rng: np.random.Generator) -> Ints:
    """Small regions are oversampled throughout, and boosted districts from late July."""
    size = country.people.sum(axis=(1, 2))
    region_size = np.bincount(country.district_region, size)[country.district_region]
    usual = size / np.sqrt(region_size)
    boosted = usual * np.where(country.boosted, _BOOST, 1)
    before, after = (
        rng.choice(len(size), len(enrolled), p=weights / weights.sum())
        for weights in (usual, boosted)
    )
    return np.where((enrolled >= day_of(7, 26)) & (enrolled < day_of(9, 15)), after, before)


def _members(country: Country, districts: Ints, rng: np.random.Generator) -> People:
    """Older people are keener to take part, and tend to live in ones and twos."""
    sizes = rng.choice(len(_SIZE_SHARES), len(districts), p=_SIZE_SHARES) + 1
    adults = country.people.sum(axis=(0, 1)) * (AGES >= 19)
    small = adults * np.interp(AGES, [19, 45, 70, 80, 94], [0.3, 0.6, 2.2, 2.0, 0.9])
    family = adults * np.interp(AGES, [19, 25, 40, 52, 65], [0.3, 0.3, 1, 1, 0.03])
    first_age = np.where(
        sizes <= 2, *(rng.choice(AGES, len(sizes), p=w / w.sum()) for w in (small, family))
    )
    household = np.repeat(np.arange(len(sizes)), sizes)
    n_people = len(household)
    rank = np.arange(n_people) - (np.cumsum(sizes) - sizes)[household]
    head = first_age[household]
    peer = (head + rng.normal(0, 3, n_people).round().astype(int)).clip(18, AGES[-1])
    child = head - rng.integers(23, 39, n_people)
    child = np.where(child < 1, rng.integers(1, 6, n_people), child)
    age = np.select([rank == 0, (rank == 1) | (head < 26)], [head, peer], child)
    ethnicities = np.array([risk.ethnicity_shares(region) for region in country.regions])
    return People(
        household=household,
        district=districts[household],
        age=age,
        sex=(rng.random(n_people) < 0.47).astype(int),
        job=choose(risk.job_shares(age), rng),
        ethnicity=choose(ethnicities[country.district_region[districts]], rng)[household],
        hospital=rng.choice(3, n_people, p=risk.HOSPITAL_CONTACT),
        carehome=rng.choice(3, n_people, p=risk.CAREHOME_CONTACT),
    )
