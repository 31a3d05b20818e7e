"""The time and memory of `episurvey build` for `local`, on simulated counts on a grid of areas."""

import math
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import episurvey, query, report

_AGES = ["2-11", "12-16", "17-24", "25-34", "35-49", "50-69", "70+"]


def write_study(
    study: Path, n_areas: int, dates: pd.Index, n_swabs: int, **levels: list[str]
) -> None:
    rng, side = np.random.default_rng(1), math.ceil(math.sqrt(n_areas))
    (study / "inputs").mkdir()
    (study / "study.yml").write_text("{simulated: true, swabs: {analyses: local}}")
    levels = {"local_authority": range(n_areas), **levels}
    people = pd.MultiIndex.from_product(levels.values(), names=levels).to_frame(index=False)
    people["region"] = "R" + (people["local_authority"] * 9 // n_areas).astype(str)
    people["population"] = rng.integers(5000, 20_000, len(people))
    cells = people.drop(columns="population").merge(pd.DataFrame({"date": dates}), how="cross")
    x, y = np.divmod(cells["local_authority"].to_numpy(), side)
    day = (cells["date"] - dates[0]).dt.days.to_numpy()
    logs = np.sin(day / 40) + 0.4 * np.sin(x / 3 + day / 50) * np.cos(y / 3)
    cells["n_tested"] = rng.poisson(n_swabs / len(cells), len(cells))
    cells["n_positive"] = rng.binomial(cells["n_tested"], 0.008 * np.exp(logs))
    pairs = [(i, i + step) for i in range(n_areas) for step in (1, side) if i + step < n_areas]
    neighbours = pd.DataFrame(pairs, columns=["local_authority", "neighbour"])
    for name, table in (
        ("population", people),
        ("swab_counts", cells),
        ("area_neighbours", neighbours),
    ):
        table.to_csv(study / "inputs" / f"{name}.csv", index=False)


def main() -> None:
    sizes = {
        "315 areas, 100 weeks, age and sex": (
            315,
            100,
            "7D",
            {"age_group": _AGES, "sex": ["f", "m"]},
            180,
        ),
        "3,000 areas, 12 months": (3000, 12, "30D", {}, 600),
    }
    for name, (n_areas, periods, step, levels, target) in sizes.items():
        with tempfile.TemporaryDirectory() as folder:
            dates = pd.date_range("2021-01-04", periods=periods, freq=step)
            write_study(Path(folder), n_areas, dates, 2_500_000, **levels)
            cost = episurvey("build", folder)
            print(query(Path(folder), "select converged, seconds from results.fit_diagnostics"))
        report(
            name,
            cost,
            f"{target} s",
            cost.seconds <= target,
        )


if __name__ == "__main__":
    main()
