"""The simulated `visits` file: lab results and answers, with their gaps."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from episurvey.simulate import risk
from episurvey.simulate.cohort import People, Visits
from episurvey.simulate.country import SEXES, Country
from episurvey.simulate.epidemic import FALSE_POSITIVE_RATE, FIRST_DATE, day_of
from episurvey.simulate.infections import Infections, pair_with_visits
from episurvey.stats.arrays import Flags, Floats, Ints

_VOID_RATE = 0.012
_BACKGROUND_SYMPTOM_RATE = 0.02
_SYMPTOM_DAYS = range(4, 16)  # since infection; the question covers the past week
_UNANSWERED = 0.06
_CONTACT_FIRST_ASKED = day_of(5, 8)


def visit_records(
    country: Country,
    people: People,
    visits: Visits,
    infections: Infections,
    rng: np.random.Generator,
) -> pa.Table:
    person, n_visits = visits.person, len(visits.person)
    infection, visit, since = pair_with_visits(infections, visits)
    shows = infections.detectable[infection, since]
    ct = _ct_values(n_visits, visit[shows], since[shows], rng)
    void = rng.random(n_visits) < _VOID_RATE
    ct[void] = np.nan
    symptoms = rng.random(n_visits) < _BACKGROUND_SYMPTOM_RATE
    symptoms[visit[infections.symptomatic[infection] & np.isin(since, _SYMPTOM_DAYS)]] = True

    def answer(factor: str, level: Ints, asked_from: int = 0) -> pa.Array:
        missing = (rng.random(n_visits) < _UNANSWERED) | (visits.day < asked_from)
        return labels(risk.RELATIVE_EXPOSURE[factor], level[person], missing)

    jobs = risk.JOBS[people.job]
    sex_withheld = rng.random(len(people.sex)) < 0.002
    table = pa.table(
        {
            "visit_id": identifiers("V", np.arange(n_visits)),
            "participant_id": identifiers("P", person),
            "household_id": identifiers("H", people.household[person]),
            "visit_date": np.datetime64(FIRST_DATE) + visits.day,
            "age": people.age[person],
            "sex": labels(SEXES, people.sex[person], sex_withheld[person]),
            "region": labels(country.regions, country.district_region[people.district[person]]),
            "local_authority": labels(country.districts, people.district[person]),
            "result": labels(
                ("negative", "positive", "void"), np.where(void, 2, ~np.isnan(ct).all(axis=1))
            ),
            **{
                name: pa.array(values, from_pandas=True)
                for name, values in zip(("ct_n", "ct_orf1ab", "ct_s"), ct.T, strict=True)
            },
            "symptoms": labels(("no", "yes"), symptoms.astype(int), rng.random(n_visits) < 0.01),
            "work_location": answer("work_location", jobs[:, 0]),
            "patient_facing": answer("patient_facing", jobs[:, 1]),
            "resident_facing": answer("resident_facing", jobs[:, 2]),
            "ethnicity": answer("ethnicity", people.ethnicity),
            "contact_hospital": answer("contact_hospital", people.hospital, _CONTACT_FIRST_ASKED),
            "contact_carehome": answer("contact_carehome", people.carehome, _CONTACT_FIRST_ASKED),
        }
    )
    return table.take(np.argsort(visits.day, kind="stable"))


def labels(names: Iterable[str], index: Ints, missing: Flags | None = None) -> pa.Array:
    return pa.array(list(names)).take(pa.array(index, mask=missing))


def identifiers(prefix: str, numbers: Ints) -> pa.Array:
    digits = pc.utf8_lpad(pa.array(numbers + 1).cast(pa.string()), 8, "0")
    return pc.binary_join_element_wise(f"SIM-{prefix}", digits, "")


def _ct_values(n_visits: int, positive: Ints, since: Ints, rng: np.random.Generator) -> Floats:
    """Visits x (N, ORF1ab, S), NaN where not detected. Genes drop out as the load falls."""
    false_positive = np.flatnonzero(rng.random(n_visits) < FALSE_POSITIVE_RATE)
    level = np.concatenate(
        [
            rng.normal(36, 1, len(false_positive)),
            rng.normal(np.interp(since, [0, 4, 12, 25], [31, 23, 31, 35]), 3).clip(12, 37),
        ]
    )
    values = (level[:, None] + rng.normal(0, 0.6, (len(level), 3))).round(1)
    detected = values < rng.normal([34.5, 34.5, 32.5], 1.5, values.shape)
    detected[np.arange(len(level)), rng.integers(2, size=len(level))] = True
    ct = np.full((n_visits, 3), np.nan)
    ct[np.concatenate([false_positive, positive])] = np.where(detected, values, np.nan)
    return ct
