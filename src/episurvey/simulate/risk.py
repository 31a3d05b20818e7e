"""Simulated risk factors: who has them, and what they do to exposure.

They depend on age and region alone, in the sample as in the population, so that the population's
positivity can be worked out exactly.
"""

from itertools import product

import numpy as np
import pyarrow as pa
from scipy import special

from episurvey.simulate.epidemic import day_of
from episurvey.stats.arrays import Floats, Ints

# Each level's relative exposure in the first wave. A factor's first level is its reference.
RELATIVE_EXPOSURE = {
    "work_location": {"home": 1.0, "outside_home": 2.0, "both": 1.4, "not_applicable": 1.5},
    "patient_facing": {"no": 1.0, "yes": 3.5},
    "resident_facing": {"no": 1.0, "yes": 2.0},
    "ethnicity": {"white": 1.0, "asian": 1.8, "black": 1.5, "mixed": 1.0, "other": 2.0},
    "contact_hospital": {"no": 1.0, "self": 2.0, "household": 1.5},
    "contact_carehome": {"no": 1.0, "self": 1.0, "household": 1.0},
}

# Work location, patient-facing and resident-facing go together, as one of these jobs.
JOBS = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (1, 0, 1), (2, 0, 0), (3, 0, 0)])
_WORKERS_BY_JOB = np.array([0.42, 0.36, 0.09, 0.03, 0.10])
HOSPITAL_CONTACT = np.array([0.84, 0.09, 0.07])
CAREHOME_CONTACT = np.array([0.95, 0.03, 0.02])


def strength(days: Ints) -> Floats:
    """The power to which relative exposures are raised: 1 in the first wave, 0 by September."""
    return special.expit((day_of(7, 25) - days) / 6)


def job_shares(age: Ints) -> Floats:
    working = np.interp(age, [15, 16, 25, 55, 66, 74, 75], [0, 0.2, 0.8, 0.75, 0.2, 0.05, 0])
    return np.column_stack([working[:, None] * _WORKERS_BY_JOB, 1 - working])


def ethnicity_shares(region: str) -> Floats:
    minority = {"London": 0.4, "West Midlands": 0.17, "North East": 0.05}.get(region, 0.1)
    return np.array([1 - minority, *minority * np.array([0.5, 0.22, 0.18, 0.1])])


def relative_exposure(job: Ints, ethnicity: Ints, hospital: Ints) -> Floats:
    levels = {
        **dict(zip(RELATIVE_EXPOSURE, JOBS[job].T, strict=False)),
        "ethnicity": ethnicity,
        "contact_hospital": hospital,
    }
    effects = [np.array(list(RELATIVE_EXPOSURE[name].values()))[at] for name, at in levels.items()]
    return np.prod(effects, axis=0)


def risk_distribution(region: str, age: Ints) -> tuple[Floats, Floats]:
    """The distinct relative exposures, and their shares of the region's people at each age."""
    ethnicities = ethnicity_shares(region)
    sizes = len(JOBS), len(ethnicities), len(HOSPITAL_CONTACT)
    job, ethnicity, hospital = np.array(list(product(*map(range, sizes)))).T
    shares = job_shares(age)[:, job] * ethnicities[ethnicity] * HOSPITAL_CONTACT[hospital]
    values, kind = np.unique(relative_exposure(job, ethnicity, hospital), return_inverse=True)
    return values, shares @ np.eye(len(values))[kind]


def true_effect(factor: str, level: str) -> float:
    return RELATIVE_EXPOSURE.get(factor, {}).get(level, 1.0)


def true_effects() -> pa.Table:
    """They hold until the end of June. Sex and household features have no effect."""
    rows = [
        {"factor": factor, "level": level, "relative_exposure": effect}
        for factor, levels in RELATIVE_EXPOSURE.items()
        for level, effect in levels.items()
    ]
    return pa.Table.from_pylist(rows)
