"""A simulated collection of blood samples, skewed towards young adults and London."""

import shutil
from typing import Any

import numpy as np
import pyarrow as pa

from episurvey.paths import PROJECT
from episurvey.simulate.columns import choose, identifiers, labels
from episurvey.simulate.country import AGES, SEXES, Country
from episurvey.simulate.epidemic import FIRST_DATE, day_of
from episurvey.simulate.risk import RELATIVE_EXPOSURE, ethnicity_shares
from episurvey.simulate.world import World
from episurvey.stats.arrays import Floats

COLLECTION = "simulated_donors"
AGE_GROUPS = [17, 30, 40, 50, 60]
MAX_AGE = 69
_PERIODS = {"June": day_of(6, 1), "October": day_of(10, 1)}
_PERIOD_DAYS = 28
_SEROCONVERSION_DAYS = 14
_SENSITIVITY, _SPECIFICITY = 0.83, 0.993


def simulate(world: World, size: int, rng: np.random.Generator) -> dict[str, Any]:
    """Writes the inputs and their true values, and gives the source's settings."""
    if size:
        samples, true = draw_serology(world.country, world.truth.incidence(), size, rng)
        samples = samples if world.plan.local else samples.drop(["local_authority"])
        world.write("inputs/serology_samples", samples)
        world.write("truth/seroprevalence", true)
    settings: dict[str, Any] = {"age_groups": AGE_GROUPS, "max_age": MAX_AGE}
    if world.plan.local:
        settings["analyses"] = ["local"]
    if world.plan.demo:
        counts = PROJECT / "seeds" / "serology" / "phe_serology_counts.csv"
        shutil.copyfile(counts, world.study.inputs / "serology_counts.csv")
        periods = [("2020-05-13", "2020-06-07"), ("2020-06-08", "2020-07-06")]
        windows = [{"start_date": start, "end_date": end} for start, end in periods]
        settings["collections"] = {"blood_donors": {"windows": windows}}
    return settings


def draw_serology(
    country: Country, incidence: Floats, n_samples: int, rng: np.random.Generator
) -> tuple[pa.Table, pa.Table]:
    """The samples and their true values. `incidence` is districts x ages x the survey's days."""
    in_london = country.district_region == country.regions.index("London")
    # The first wave, which came before the survey, was worst in London and among the young.
    before = np.where(in_london, 0.12, 0.045)[:, None] * np.interp(AGES, [20, 70], [1.5, 0.55])
    lagged = np.pad(incidence.cumsum(axis=2), ((0, 0), (0, 0), (_SEROCONVERSION_DAYS, 0)))
    prevalence = 1 - (1 - before[..., None]) * np.exp(-lagged)
    people = country.people.sum(axis=1) * np.isin(AGES, AGES[AGE_GROUPS[0] : MAX_AGE + 1])
    donors = people * np.where(in_london, 4, 1)[:, None] * np.interp(AGES, [20, 70], [3, 0.6])
    cell = rng.choice(donors.size, n_samples, p=donors.ravel() / donors.sum())
    district, age = np.divmod(cell, len(AGES))
    starts = np.array(list(_PERIODS.values()))
    period = rng.integers(len(starts), size=n_samples)
    day = starts[period] + rng.integers(_PERIOD_DAYS, size=n_samples)
    region = country.district_region[district]
    shares = np.array([ethnicity_shares(name) for name in country.regions])[region]
    ethnicity = choose(shares, rng)
    relative = np.array(list(RELATIVE_EXPOSURE["ethnicity"].values()))
    chance = prevalence[district, age, day] * relative[ethnicity] / (shares @ relative)
    infected = rng.random(n_samples) < chance
    reacts = rng.random(n_samples) < np.where(infected, _SENSITIVITY, 1 - _SPECIFICITY)
    value = np.where(reacts, 1.1 + rng.gamma(2, 1.5, n_samples), 1.09 * rng.beta(1.5, 4, n_samples))
    text = np.select([value < 0.15, value > 8], ["<0.15", ">8.0"], value.round(2).astype(str))
    samples = {
        "sample_id": identifiers("S", np.arange(n_samples)),
        "collection": pa.repeat(COLLECTION, n_samples),
        "assay": pa.repeat("euroimmun", n_samples),
        "period": labels(_PERIODS, period),
        "sample_date": np.datetime64(FIRST_DATE) + day,
        "region": labels(country.regions, region),
        "local_authority": labels(country.districts, district),
        "age": age,
        "sex": labels(SEXES, rng.integers(2, size=n_samples)),
        "ethnicity": labels(RELATIVE_EXPOSURE["ethnicity"], ethnicity),
        "value": text,
    }
    truth = {
        "start_date": np.datetime64(FIRST_DATE) + starts,
        "seroprevalence": [
            np.average(prevalence[..., start : start + _PERIOD_DAYS].mean(axis=2), weights=people)
            for start in starts
        ],
    }
    return pa.table(samples), pa.table(truth)
