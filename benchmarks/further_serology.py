"""The trend, the force of infection and the mixture: coverage in simulation, Chagas, and times."""

import argparse
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.harness import report
from tests.support.built import build_directly
from tests.support.serosurveys import waning_counts
from tests.support.studies import write_study

_KIT = {"sensitivity": 0.9, "specificity": 0.99}
_SECONDS: dict[str, list[float]] = {}


def fitted(table: str, serology: dict[str, Any], **inputs: pd.DataFrame) -> pd.DataFrame:
    settings = {"inputs": {"population": "none"}, "serology": serology, "compute": {"workers": 1}}
    with tempfile.TemporaryDirectory() as folder:
        study = build_directly(write_study(Path(folder), settings, **inputs), [table])
        for name, seconds, converged in study.rows(
            "select analysis, seconds, converged from fits.serology_fits"
        ):
            _SECONDS.setdefault(name, []).append(seconds)
            print("" if converged else f"{name} did not converge\n", end="")
        rows = study.frame(f"from results.{table}")
        study.connection.close()
    return rows


def trend(rng: np.random.Generator) -> pd.Series:
    counts, truth = waning_counts(rng, 200 * np.exp(rng.normal(0, 0.1)))
    assay = _KIT | {"half_life_days": {"estimate": 200, "lower": 164, "upper": 243}}
    serology = {"analyses": "trend", "first_infections": "2020-03-01", "assays": {"kit": assay}}
    rows = fitted("seroprevalence_trend", serology, serology_counts=counts).merge(truth)
    return rows["truth"].between(rows["lower"], rows["upper"]).groupby(rows["measure"]).mean()


def forces(counts: pd.DataFrame, kit: dict[str, float]) -> pd.DataFrame:
    serology = {"analyses": "force_of_infection", "assays": {"kit": kit}}
    dated = counts.assign(assay="kit", start_date="2012-01-01", end_date="2012-01-01")
    return fitted("force_of_infection", serology, serology_counts=dated)


def step_down(rng: np.random.Generator) -> float:
    """The force fell from 0.04 to 0.008 in one year."""
    year, ages = rng.integers(1975, 1995), np.arange(1, 66)
    lived = (ages + 0.5).clip(max=2012 - year)
    positive = rng.binomial(
        40, 0.01 - 0.89 * np.expm1(-0.008 * lived - 0.04 * (ages + 0.5 - lived))
    )
    rows = forces(pd.DataFrame({"age_group": ages, "n_positive": positive, "n_tested": 40}), _KIT)
    rows = rows[rows["model"] == "by_year"]
    return (
        pd.Series(np.where(rows["year"] < year, 0.04, 0.008), rows.index)
        .between(rows["lower"], rows["upper"])
        .mean()
    )


def mixture(rng: np.random.Generator) -> tuple[float, float]:
    """The errors of the mixture and of a cut-off at the negatives' mean plus two SDs."""
    true = rng.uniform(0.15, 0.5)
    values = np.exp(rng.normal(2.5 * (rng.random(3000) < true), 1))
    texts = np.select([values < 0.3, values > 60], ["<0.3", ">60"], values.round(3).astype(str))
    samples = pd.DataFrame({"assay": "kit", "sample_date": "2020-01-01", "value": texts})
    rows = fitted("assay_mixture", {"analyses": "mixture"}, serology_samples=samples)
    found = rows.set_index("parameter")["estimate"].get("prevalence", np.nan)
    return abs(found - true), abs((values > np.exp(2)).mean() - true)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chagas", type=Path, help="chagas_colombia_2012.csv")
    parser.add_argument("--seeds", type=int, default=6)
    asked = parser.parse_args()
    real = pd.read_csv(asked.chagas)
    bands = real["age_min"].astype(str) + "-" + real["age_max"].astype(str)
    counts = pd.DataFrame(
        {"age_group": bands, "n_positive": real["n_seropositive"], "n_tested": real["n_sample"]}
    )
    loss = (
        forces(counts, dict.fromkeys(_KIT, 1))
        .groupby("model")["elpd_difference"]
        .first()["constant"]
    )
    report("Chagas: the constant force's elpd difference", f"{loss:.1f}", "below 0", loss < 0)
    rngs = list(map(np.random.default_rng, range(1, asked.seeds + 1)))
    held = pd.DataFrame([trend(rng) for rng in rngs for _ in range(3)]).mean()
    held["a force that steps down"] = np.mean(list(map(step_down, rngs)))
    for name, share in held.items():
        report(f"Coverage, {name}", f"{share:.1%}", "92-98%", 0.92 <= share <= 0.98)
    ours, cut = np.mean(list(map(mixture, rngs)), axis=0)
    report("The mixture's mean error", f"{ours:.3f} against {cut:.3f}", "less", ours < cut)
    for name, seconds in _SECONDS.items():
        report(f"Longest {name}", f"{max(seconds):.0f} s", "60 s", max(seconds) < 60)


if __name__ == "__main__":
    main()
