"""Simulated users of a symptom app, who live in the same epidemic as the swab survey."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from scipy import special

from episurvey.simulate.columns import identifiers, labels
from episurvey.simulate.country import AGES, SEXES, Country
from episurvey.simulate.epidemic import FIRST_DATE, N_DAYS, SYMPTOMATIC_SHARE
from episurvey.simulate.truth import margins
from episurvey.simulate.world import World
from episurvey.stats.arrays import Flags, Floats, Ints

ONSET_DAYS = 4  # from infection
# The default recovery curve, which comes second-hand from the COVID Symptom Study's reports.
_ILLNESS_SHAPE, _ILLNESS_SCALE = 2.595, 4.48
_OTHER_ILLNESS_RATE, _OTHER_ILLNESS_DAYS = 0.003, 4.0
_USERS_AT_ONCE = 50_000
_TAKES_TEST, _TEST_DAYS = 0.5, 3
_INVITED, _BLOOD, _NO_RESULT = 0.9, 0.04, 0.06
_SENSITIVITY, _FALSE_POSITIVES = 0.98, 0.0005
_EARLY_SHARE, _EARLY_DAYS, _MEAN_STAY = 0.35, 10, 100
_SLOWEST_PACE = 0.3
_HEALTHY_DAYS = 9  # before anyone can count as newly sick
# The share of illnesses with each symptom: other illnesses, then the epidemic's.
_SYMPTOMS = {
    "loss_of_smell": (0.06, 0.62),
    "persistent_cough": (0.3, 0.55),
    "skipped_meals": (0.15, 0.4),
    "fever": (0.2, 0.4),
    "headache": (0.6, 0.7),
    "severe_fatigue": (0.1, 0.3),
}


@dataclass(frozen=True)
class _Illnesses:
    user: Ints
    onset: Ints
    days: Ints
    is_infection: Flags


def simulate(world: World, size: int, rng: np.random.Generator) -> dict[str, Any]:
    """Writes the inputs and their true values, and gives the source's settings."""
    if size:
        # Beside a longer panel, the app closes first.
        onsets = SYMPTOMATIC_SHARE * world.truth.incidence(ONSET_DAYS)[..., :N_DAYS]
        world.write_inputs(draw_app(world.country, onsets, size, rng))
        world.write("truth/app_incidence", margins("incidence", world.country, onsets, [0]))
        world.write("truth/app_areas", true_by_district(world.country, onsets))
        world.write("truth/app_recovery", true_recovery())
    return {}


def true_recovery() -> pa.Table:
    day = np.arange(31)
    share = special.gammainc(_ILLNESS_SHAPE, (day + 0.5) / _ILLNESS_SCALE) * (day > 0)
    return pa.table({"day": day, "recovered_share": share})


def true_by_district(country: Country, onsets: Floats) -> pa.Table:
    people = country.people.sum(axis=1)
    rates = np.einsum("da,dat->dt", people, onsets) / people.sum(axis=1, keepdims=True)
    dates = np.datetime64(FIRST_DATE) + np.arange(N_DAYS)
    areas = np.repeat(country.districts, N_DAYS)
    return pa.table({"date": np.tile(dates, len(rates)), "area": areas, "incidence": rates.ravel()})


def user_weights(country: Country) -> Floats:
    """Districts x sexes x ages: women and the middle-aged are the keenest users."""
    keenness = np.interp(AGES, [2, 18, 35, 60, 85], [0.2, 0.6, 1.3, 1.3, 0.4])
    return country.people * keenness * np.array([[1.3], [0.7]])


def expected_counts(
    onsets: Floats, *, false_positives: bool = True, ill_joiners: bool = True
) -> Floats:
    """Days x (observed time, newly sick, positives, negatives), for each user who ever joins.

    `onsets` is the users' daily incidence. Overlapping illnesses are allowed for to first order.
    Breaks in reporting are not: they lower observed time and the newly sick alike.
    """
    days = np.arange(len(onsets))

    def lagged(series: Floats, weights: Floats) -> Floats:
        return np.convolve(series, weights)[: len(days)]

    joins = _EARLY_SHARE * (days < _EARLY_DAYS) / _EARLY_DAYS + (1 - _EARLY_SHARE) / len(days)
    stays = np.exp(-(days - 0.5).clip(min=0) / _MEAN_STAY)
    active, observed = (lagged(joins, stays * (days >= first)) for first in (0, _HEALTHY_DAYS))
    pace = np.linspace(_SLOWEST_PACE, 1, 141)[:, None]
    first_report = (pace * (1 - pace) ** days).mean(axis=0)
    seen, tests, recently_ill = [], [], np.zeros(len(days))
    for rate, shape, scale in (
        (onsets, _ILLNESS_SHAPE, _ILLNESS_SCALE),
        (np.full(len(days), _OTHER_ILLNESS_RATE), 2, _OTHER_ILLNESS_DAYS / 2),
    ):
        lasts = np.where(days, special.gammaincc(shape, (days + 0.5) / scale), 1)
        seen.append(lagged(rate, first_report * lasts))
        recently_ill += lagged(rate, np.concatenate([np.ones(_HEALTHY_DAYS), lasts]))
        # Those who join while ill are never newly sick, but they are invited to a test.
        earlier = np.correlate(lasts, first_report, "full")[len(days) - 1 :] * (days > 0)
        reported = active * seen[-1] + ill_joiners * joins * lagged(rate, earlier)
        swabbed = _TAKES_TEST * _INVITED * (1 - _BLOOD) * (1 - _NO_RESULT) * reported
        tests.append(lagged(swabbed, np.ones(_TEST_DAYS) / _TEST_DAYS))
    positive = _SENSITIVITY * tests[0] + false_positives * _FALSE_POSITIVES * tests[1]
    sick = observed * sum(seen) * np.exp(-recently_ill)
    return np.column_stack([observed, sick, positive, sum(tests) - positive])


def draw_app(
    country: Country, onsets: Floats, n_users: int, rng: np.random.Generator
) -> Iterator[dict[str, pa.Table]]:
    """The three inputs, a batch of users at a time. `onsets` is districts x ages x days."""
    weights = user_weights(country)
    onsets = onsets.astype(np.float32)
    for first in range(0, n_users, _USERS_AT_ONCE):
        size = min(_USERS_AT_ONCE, n_users - first)
        cell = rng.choice(weights.size, size, p=weights.ravel() / weights.sum())
        district, sex, age = np.unravel_index(cell, weights.shape)
        ids = identifiers("U", first + np.arange(size))
        users = {
            "user_id": ids,
            "year_of_birth": FIRST_DATE.year - age,
            "sex": labels(SEXES, sex),
            "region": labels(country.regions, country.district_region[district]),
            "local_authority": labels(country.districts, district),
        }
        illnesses = _draw_illnesses(onsets[district, age], rng)
        user, day = _reporting_days(size, rng)
        illness = _illness_on(illnesses, size)[user, day]
        yield {
            "app_users": pa.table(users),
            "app_reports": _reports(ids.take(user), day, illness, illnesses, rng),
            "app_tests": _tests(ids, day, illness, illnesses, rng),
        }


def _draw_illnesses(hazard: Floats, rng: np.random.Generator) -> _Illnesses:
    """The epidemic's come last, so that they win where two overlap."""
    chance = rng.random(hazard.shape, np.float32)
    others, infections = np.nonzero(chance > 1 - _OTHER_ILLNESS_RATE), np.nonzero(chance < hazard)
    user, onset = np.hstack([others, infections])
    is_infection = np.arange(len(user)) >= len(others[0])
    days = np.where(
        is_infection,
        rng.gamma(_ILLNESS_SHAPE, _ILLNESS_SCALE, len(user)),
        rng.gamma(2, _OTHER_ILLNESS_DAYS / 2, len(user)),
    )
    return _Illnesses(user, onset, days.round().astype(int).clip(min=1), is_infection)


def _illness_on(illnesses: _Illnesses, n_users: int) -> Ints:
    """Users x days: the position of that day's illness, or -1."""
    illness = np.repeat(np.arange(len(illnesses.user)), illnesses.days)
    since = np.arange(len(illness)) - (illnesses.days.cumsum() - illnesses.days)[illness]
    result = np.full((n_users, N_DAYS + 1), -1)
    day = np.minimum(illnesses.onset[illness] + since, N_DAYS)
    np.maximum.at(result, (illnesses.user[illness], day), illness)
    return result


def _reporting_days(n_users: int, rng: np.random.Generator) -> tuple[Ints, ...]:
    """People join at different times, report at their own pace, and drift away."""
    joins = np.where(rng.random(n_users) < _EARLY_SHARE, _EARLY_DAYS, N_DAYS) * rng.random(n_users)
    leaves = joins + rng.exponential(_MEAN_STAY, n_users)
    days = np.arange(N_DAYS)
    active = (days >= joins[:, None].astype(int)) & (days <= leaves[:, None])
    return np.nonzero(
        active
        & (rng.random(active.shape, np.float32) < rng.uniform(_SLOWEST_PACE, 1, (n_users, 1)))
    )


def _reports(
    ids: pa.Array, day: Ints, illness: Ints, illnesses: _Illnesses, rng: np.random.Generator
) -> pa.Table:
    healthy = illness < 0
    shares = np.array(list(_SYMPTOMS.values()))[:, illnesses.is_infection.astype(int)]
    has = np.pad(rng.random(shares.shape) < shares, ((0, 0), (0, 1)))
    symptoms = {name: present[illness] for name, present in zip(_SYMPTOMS, has, strict=True)}
    fatigue = labels(("mild", "severe"), symptoms.pop("severe_fatigue").astype(int), healthy)
    seconds = day * 86_400 + rng.integers(6 * 3600, 23 * 3600, len(day))
    return pa.table(
        {
            "user_id": ids,
            "reported_at": np.datetime64(FIRST_DATE, "s") + seconds,
            "healthy": healthy,
            "fatigue": fatigue,
            **{name: pa.array(present, mask=healthy) for name, present in symptoms.items()},
        }
    )


def _tests(
    ids: pa.Array, day: Ints, illness: Ints, illnesses: _Illnesses, rng: np.random.Generator
) -> pa.Table:
    """Some take a test soon after first reporting an illness.

    A few are not invited, or not swabs.
    """
    reported, first = np.unique(illness[illness >= 0], return_index=True)
    when = day[illness >= 0][first] + rng.integers(0, _TEST_DAYS, len(first))
    taken = (rng.random(len(first)) < _TAKES_TEST) & (when < N_DAYS)
    reported, when = reported[taken], when[taken]
    user, size = illnesses.user[reported], len(reported)
    is_blood = rng.random(size) < _BLOOD
    positive = rng.random(size) < np.where(
        is_blood, 0.08, np.where(illnesses.is_infection[reported], _SENSITIVITY, _FALSE_POSITIVES)
    )
    result = np.where(rng.random(size) < _NO_RESULT, rng.integers(2, 4, size), positive)
    table = pa.table(
        {
            "user_id": ids.take(user),
            "test_date": np.datetime64(FIRST_DATE) + when,
            "result": labels(("negative", "positive", "failed", "waiting"), result),
            "invited": rng.random(size) < _INVITED,
            "mechanism": labels(("nose_throat_swab", "blood_sample"), is_blood.astype(int)),
        }
    )
    once = np.unique(user * N_DAYS + when, return_index=True)[1]
    return table.take(np.concatenate([once, once[::50]]))  # a few are entered twice
