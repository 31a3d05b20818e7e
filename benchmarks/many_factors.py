"""A build of a million simulated visits over a year, with six factors and 20,160 cells."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from benchmarks.harness import episurvey, query, report, slowest

_SIZES = {"region": 9, "age_group": 7, "sex": 2, "income": 5, "job": 8, "housing": 4}
_DECLARED = list(_SIZES)[3:]
_AGES = np.array([2, 12, 17, 25, 35, 50, 70])
_DAYS, _VISITS = 365, 1_000_000


def write_study(folder: Path) -> np.ndarray:
    """Gives the true positivity of each day."""
    rng, days = np.random.default_rng(1), np.arange(_DAYS)[:, None]
    cells = pd.MultiIndex.from_product(map(range, _SIZES.values()), names=list(_SIZES)).to_frame(
        False
    )
    logs = np.sin(days / 30) - 4.5
    for name, size in _SIZES.items():
        lasting, swing, phase = rng.normal(0, [[0.2], [0.15], [2]], (3, size))
        logs = logs + (lasting + swing * np.sin(days / 50 + phase))[:, cells[name]]
    people = rng.integers(500, 5000, len(cells))
    cells["age"] = _AGES[cells.pop("age_group")]
    cells["sex"] = np.array(["female", "male"])[cells["sex"]]
    cell, day = rng.integers(len(cells), size=_VISITS), rng.integers(_DAYS, size=_VISITS)
    visits = cells.iloc[cell].assign(
        participant_id=np.arange(_VISITS),
        household_id=np.arange(_VISITS) // 2,
        visit_date=np.datetime64("2021-01-01") + day,
        result=(rng.random(_VISITS) < np.exp(logs[day, cell])).astype(int),
    )
    (folder / "inputs").mkdir()
    visits.to_parquet(folder / "inputs" / "visits.parquet", index=False)
    last = dict(zip(_AGES, [*(_AGES[1:] - 1), 120], strict=True))
    bands = cells.rename(columns={"age": "age_from"}).assign(age_to=cells["age"].map(last))
    bands.assign(population=people).to_csv(folder / "inputs" / "population.csv", index=False)
    model = {"terms": [f"{name}:time" for name in ("sex", *_DECLARED)], "report_by": _DECLARED}
    settings = {"simulated": True, "factors": {name: {} for name in _DECLARED}}
    settings["swabs"] = {"analyses": ["six"], "models": {"six": model}}
    (folder / "study.yml").write_text(yaml.safe_dump(settings))
    return np.exp(logs) @ people / people.sum()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder)
        true = write_study(study)
        cost = episurvey("build", study)
        print(f"Slowest: {slowest(study, 4)}")
        print(query(study, "select engine, converged, seconds from results.fit_diagnostics"))
        national = query(study, "from results.positivity where region = age_group order by date")
        print(
            f"The truth is held on {(national.lower.lt(true) & national.upper.gt(true)).mean():.0%}"
        )
        report("The whole build", cost, "120 s and 2 GB", cost.seconds <= 120 and cost.peak_gb <= 2)


if __name__ == "__main__":
    main()
