"""Simulated infections, which cluster in households and stay detectable for days or weeks.

Each person's exposures are a Poisson process at exactly their own rate: part of it comes from
events that the household shares, and the rest from events of their own. So clustering changes
the variance of the survey and leaves the true values in closed form. Where there is immunity, an
exposure infects only those whom none has infected lately.
"""

from dataclasses import dataclass

import numpy as np

from episurvey.simulate import risk, vaccination
from episurvey.simulate.country import Country
from episurvey.simulate.epidemic import DELAY, SYMPTOMATIC_SHARE, Epidemic, detection_curve
from episurvey.stats.arrays import Flags, Floats, Ints
from episurvey.swabs.simulate.cohort import People, Visits

_SHARED_PART = 0.75  # of each person's exposures


@dataclass(frozen=True)
class Infections:
    person: Ints
    day: Ints
    detectable: Flags  # infections x days since infection
    symptomatic: Flags


def draw_infections(
    country: Country,
    epidemic: Epidemic,
    people: People,
    rng: np.random.Generator,
    vaccinated_on: Floats | None = None,
) -> Infections:
    log_risk = np.log(risk.relative_exposure(people.job, people.ethnicity, people.hospital))
    region = country.district_region[people.district]
    starts = np.flatnonzero(np.diff(people.household, prepend=-1))
    exposed, immune_until = [], np.full(len(region), -1)
    for index, strength in enumerate(risk.strength(epidemic.days)):
        rate = (
            epidemic.by_district[:, index][people.district]
            * epidemic.by_age[:, :, index][region, people.age]
            * np.exp(log_risk * strength)
        )
        if vaccinated_on is not None:
            rate[vaccinated_on <= epidemic.days[index]] *= vaccination.RELATIVE_EXPOSURE
        highest = np.maximum.reduceat(rate, starts)
        events = rng.poisson(highest * _SHARED_PART / epidemic.attack_rate)[people.household]
        counts = rng.poisson(rate * (1 - _SHARED_PART))
        hit = np.flatnonzero(events)
        chance = epidemic.attack_rate * rate[hit] / highest[people.household[hit]]
        counts[hit] += rng.binomial(events[hit], chance)
        if epidemic.immune_days:
            counts = np.minimum(counts, index > immune_until)
            immune_until[counts > 0] = index + epidemic.immune_days
        infected = np.flatnonzero(counts)
        exposed.append(np.repeat(infected, counts[infected]))
    person = np.concatenate(exposed)
    day = np.repeat(epidemic.days, [len(on_day) for on_day in exposed])
    return Infections(
        person=person,
        day=day + rng.choice(len(DELAY), len(day), p=DELAY),
        # One uniform for each infection makes its positive days an unbroken run.
        detectable=rng.random((len(day), 1)) < detection_curve(),
        symptomatic=rng.random(len(day)) < SYMPTOMATIC_SHARE,
    )


def pair_with_visits(infections: Infections, visits: Visits) -> tuple[Ints, Ints, Ints]:
    """Each (infection, visit, days since infection) that falls in the detectable period."""
    first = np.searchsorted(visits.person, infections.person)
    count = np.searchsorted(visits.person, infections.person, side="right") - first
    infection = np.repeat(np.arange(len(first)), count)
    visit = first[infection] + np.arange(len(infection)) - (np.cumsum(count) - count)[infection]
    since = visits.day[visit] - infections.day[infection]
    within = (since >= 0) & (since < infections.detectable.shape[1])
    return infection[within], visit[within], since[within]
