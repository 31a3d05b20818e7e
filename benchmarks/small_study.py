"""The CPU time of seven weeks of simulated counts, against dbt's on a project of one model."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import Cost, add_baseline, episurvey, forget_build, measure, report
from episurvey.paths import PROJECT

_FLOOR = {
    "dbt_project.yml": "{name: floor, profile: floor, flags: {send_anonymous_usage_stats: false}}",
    "profiles.yml": "floor: {target: a, outputs: {a: {type: duckdb, path: ':memory:'}}}",
    "models/one.sql": "select 1 as one",
}
_NOTEBOOK = """
import sys, time
import episurvey, pandas
for _ in range(int(sys.argv[2])):
    started = time.perf_counter()
    episurvey.fit_counts(pandas.read_csv(sys.argv[1]))
print(time.perf_counter() - started)
"""


def write_counts(path: Path) -> None:
    regions = pd.read_csv(PROJECT / "seeds" / "england_population_totals.csv")["region"].unique()
    dates = pd.date_range("2020-09-14", periods=49)
    table = pd.MultiIndex.from_product([dates, regions], names=["date", "region"]).to_frame()
    share = 0.003 * np.exp(0.03 * (table["date"] - dates[0]).dt.days)
    positive = np.random.default_rng(1).binomial(1500, share)
    table.assign(n_tested=1500, n_positive=positive).to_csv(path, index=False)


def least(run: Callable[[], Cost], times: int = 3) -> float:
    """The first run warms the caches."""
    return min(run().cpu_seconds for _ in range(times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_baseline(parser)
    baseline = parser.parse_args().baseline
    with tempfile.TemporaryDirectory() as temporary:
        project, study = Path(temporary, "floor"), Path(temporary, "study")
        counts = study / "inputs" / "swab_counts.csv"
        for path, text in _FLOOR.items():
            (project / path).parent.mkdir(exist_ok=True)
            (project / path).write_text(text)
        counts.parent.mkdir(parents=True)
        write_counts(counts)
        (study / "study.yml").write_text("{simulated: true, swabs: {analyses: main}}")
        dbt = Path(sys.executable).with_name("dbt")
        places = {"DBT_PROJECT_DIR": str(project), "DBT_PROFILES_DIR": str(project)}
        floor = least(lambda: measure(dbt, "build", **places))
        print(f"The floor: {floor:.1f} CPU s")

        def build(**environment: str) -> Cost:
            forget_build(study)
            return episurvey("build", study, **environment)

        def notebook(calls: int = 1, **environment: str) -> Cost:
            return measure(sys.executable, "-P", "-c", _NOTEBOOK, counts, calls, **environment)

        for name, run, target in (("build", build, 3), ("fit_counts", notebook, 1.5)):
            ours = least(run)
            shown = f"{ours:.1f} CPU s, {ours / floor:.1f} times the floor"
            report(name, shown, f"{target} times", ours <= target * floor)
            if baseline:
                theirs = least(partial(run, **baseline), 2)
                print(f"  The baseline: {theirs:.1f} CPU s, {theirs / floor:.1f} times the floor")
        again = float(notebook(2).output)
        report("A second fit_counts", f"{again:.1f} s", "2 s", again < 2)


if __name__ == "__main__":
    main()
