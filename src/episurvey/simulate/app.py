"""Simulated users of a symptom app, who live in the same epidemic as the swab survey."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from scipy import special

from episurvey.simulate.country import AGES, SEXES, Country
from episurvey.simulate.epidemic import FIRST_DATE, N_DAYS
from episurvey.simulate.records import identifiers, labels
from episurvey.stats.arrays import Flags, Floats, Ints

ONSET_DAYS = 4  # from infection
_ILLNESS_SHAPE, _ILLNESS_SCALE = 2.595, 4.48
_OTHER_ILLNESS_RATE, _OTHER_ILLNESS_DAYS = 0.003, 4.0
_USERS_AT_ONCE = 50_000
_TAKES_TEST = 0.5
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


def draw_app(
    country: Country, onsets: Floats, n_users: int, rng: np.random.Generator
) -> Iterator[dict[str, pa.Table]]:
    """The three inputs, a batch of users at a time. `onsets` is districts x ages x days."""
    keenness = np.interp(AGES, [2, 18, 35, 60, 85], [0.2, 0.6, 1.3, 1.3, 0.4])
    weights = country.people * keenness * np.array([[1.3], [0.7]])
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
    joins = np.where(rng.random(n_users) < 0.35, 10, N_DAYS) * rng.random(n_users)
    leaves = joins + rng.exponential(100, n_users)
    days = np.arange(N_DAYS)
    active = (days >= joins[:, None].astype(int)) & (days <= leaves[:, None])
    return np.nonzero(
        active & (rng.random(active.shape, np.float32) < rng.uniform(0.3, 1, (n_users, 1)))
    )


def _reports(
    ids: pa.Array, day: Ints, illness: Ints, illnesses: _Illnesses, rng: np.random.Generator
) -> pa.Table:
    healthy = illness < 0
    shares = np.array(list(_SYMPTOMS.values()))[:, illnesses.is_infection.astype(int)]
    has = np.pad(rng.random(shares.shape) < shares, ((0, 0), (0, 1)))
    symptoms = {name: own[illness] for name, own in zip(_SYMPTOMS, has, strict=True)}
    fatigue = labels(("mild", "severe"), symptoms.pop("severe_fatigue").astype(int), healthy)
    seconds = day * 86_400 + rng.integers(6 * 3600, 23 * 3600, len(day))
    return pa.table(
        {
            "user_id": ids,
            "reported_at": np.datetime64(FIRST_DATE, "s") + seconds,
            "healthy": healthy,
            "fatigue": fatigue,
            **{name: pa.array(own, mask=healthy) for name, own in symptoms.items()},
        }
    )


def _tests(
    ids: pa.Array, day: Ints, illness: Ints, illnesses: _Illnesses, rng: np.random.Generator
) -> pa.Table:
    """Some take a test soon after first reporting an illness.

    A few are not invited, or not swabs.
    """
    reported, first = np.unique(illness[illness >= 0], return_index=True)
    when = day[illness >= 0][first] + rng.integers(0, 3, len(first))
    taken = (rng.random(len(first)) < _TAKES_TEST) & (when < N_DAYS)
    reported, when = reported[taken], when[taken]
    user, size = illnesses.user[reported], len(reported)
    is_blood = rng.random(size) < 0.04
    positive = rng.random(size) < np.where(
        is_blood, 0.08, np.where(illnesses.is_infection[reported], 0.98, 0.0005)
    )
    result = np.where(rng.random(size) < 0.06, rng.integers(2, 4, size), positive)
    table = pa.table(
        {
            "user_id": ids.take(user),
            "test_date": np.datetime64(FIRST_DATE) + when,
            "result": labels(("negative", "positive", "failed", "waiting"), result),
            "invited": rng.random(size) < 0.9,
            "mechanism": labels(("nose_throat_swab", "blood_sample"), is_blood.astype(int)),
        }
    )
    once = np.unique(user * N_DAYS + when, return_index=True)[1]
    return table.take(np.concatenate([once, once[::50]]))  # a few are entered twice
