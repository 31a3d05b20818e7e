"""The `population` and `areas` inputs of a simulated study."""

from pathlib import Path

import pandas as pd
import pyarrow as pa

from episurvey.simulate.country import Country
from episurvey.simulate.risk import RELATIVE_EXPOSURE, ethnicity_shares


def population_input(totals: Path, country: Country) -> pa.Table:
    """England's real totals, shared among the simulated districts and ethnic groups."""
    table = pd.read_csv(totals, dtype={"age_to": "Int64"})
    simulated = areas_input(country).drop(["name"]).to_pandas()[~country.boosted]
    rest = table[table["local_authority"].isna()].drop(columns="local_authority").merge(simulated)
    rest["population"] /= rest["region"].map(simulated["region"].value_counts())
    shares = pd.DataFrame(
        (region, ethnicity, share)
        for region in country.regions
        for ethnicity, share in zip(
            RELATIVE_EXPOSURE["ethnicity"], ethnicity_shares(region), strict=True
        )
    ).set_axis(["region", "ethnicity", "share"], axis=1)
    cells = (
        pd.concat([table.dropna(subset="local_authority"), rest])
        .merge(shares)
        .reset_index(drop=True)
    )
    # Whole people, rounded so that each real total is kept.
    keys = ["region", "nhs_region", "sex", "age_from"]
    cells = cells.sort_values(keys, kind="stable")
    running = (cells.pop("population") * cells.pop("share")).cumsum().round()
    return pa.Table.from_pandas(
        cells.assign(population=running.diff().fillna(running).astype(int)), preserve_index=False
    )


def areas_input(country: Country) -> pa.Table:
    regions = [country.regions[number] for number in country.district_region]
    places = pd.Series(regions).groupby(regions).cumcount() + 1
    names = [f"{region} district {place}" for region, place in zip(regions, places, strict=True)]
    return pa.table({"local_authority": country.districts, "region": regions, "name": names})
