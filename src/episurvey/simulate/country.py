"""The population that the simulated surveys sample: England by district, sex and year of age."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from episurvey.stats.arrays import Flags, Floats, Ints

SEXES = ("female", "male")
AGES = np.arange(95)
_DISTRICTS_PER_REGION = 12


@dataclass(frozen=True)
class Country:
    regions: tuple[str, ...]
    districts: tuple[str, ...]
    district_region: Ints
    boosted: Flags
    people: Floats  # districts x sexes x ages


def load_country(totals: Path) -> Country:
    """The boosted districts are real. The rest of a region is cut into equal simulated ones."""
    table = pd.read_csv(totals).fillna({"local_authority": "", "age_to": AGES[-1]})
    regions = tuple(sorted(table["region"].unique()))
    codes, region_of, people = [], [], []
    for (region, code), rows in table.groupby(["region", "local_authority"]):
        counts = np.zeros((len(SEXES), len(AGES)))
        for sex, first, last, size in rows[["sex", "age_from", "age_to", "population"]].to_numpy():
            counts[SEXES.index(sex), first : int(last) + 1] += size / (last - first + 1)
        number = regions.index(region)
        districts = [code] if code else [f"SIM{number}{i:02}" for i in range(_DISTRICTS_PER_REGION)]
        codes += districts
        region_of += [number] * len(districts)
        people += [counts / len(districts)] * len(districts)
    boosted = np.array([not code.startswith("SIM") for code in codes])
    return Country(regions, tuple(codes), np.array(region_of), boosted, np.array(people))
