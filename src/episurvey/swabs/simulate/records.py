"""The simulated `visits` file: lab results and answers, with their gaps."""

import numpy as np
import pyarrow as pa

from episurvey.simulate import risk
from episurvey.simulate.columns import identifiers, labels
from episurvey.simulate.country import SEXES, Country
from episurvey.simulate.epidemic import FALSE_POSITIVE_RATE, FIRST_DATE, day_of
from episurvey.stats.arrays import Flags, Floats, Ints
from episurvey.swabs.simulate.cohort import People, Visits
from episurvey.swabs.simulate.infections import Infections, pair_with_visits

RESULTS = ("negative", "positive", "void")
_VOID_RATE = 0.012
_BACKGROUND_SYMPTOM_RATE = 0.02
_SYMPTOM_DAYS = range(4, 16)  # since infection; the question covers the past week
_DAY_NOISE = 0.08
_UNANSWERED = 0.06
_CONTACT_FIRST_ASKED = day_of(5, 8)


def visit_records(
    country: Country,
    people: People,
    visits: Visits,
    infections: Infections,
    rng: np.random.Generator,
    **further: pa.Array,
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
            "result": labels(RESULTS, np.where(void, 2, ~np.isnan(ct).all(axis=1))),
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
            **further,
        }
    )
    return table.take(np.argsort(visits.day, kind="stable"))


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


def is_positive(visits: pa.Table) -> Flags:
    return visits["result"].cast(pa.string()).to_numpy(False) == "positive"


def with_noise_and_delays(visits: pa.Table, rng: np.random.Generator) -> pa.Table:
    """On some days the infected are likelier to take part, and on others less so."""
    dates = visits["visit_date"].to_numpy().astype("datetime64[D]")
    day = (dates - dates.min()).astype(int)
    shift = _DAY_NOISE * rng.standard_t(6, day.max() + 1)[day]
    takes_part = rng.random(len(day)) < np.exp(np.where(is_positive(visits), shift, -shift))
    late = dates + rng.negative_binomial(3, 0.6, len(day))
    return visits.append_column("result_date", pa.array(late)).filter(takes_part)
