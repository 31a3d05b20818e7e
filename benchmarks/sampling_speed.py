"""Effective draws per CPU second of `paper`, against rstanarm's, on REACT-1 rounds 1 to 6.

Our side is a new process with a warm cache, from cells to summaries, imports included. rstanarm's
side is the `stan_gamm4` call alone. It needs R with rstanarm, and about 17 minutes for each chain.
"""

import argparse
import pickle
import sys
import tempfile
from pathlib import Path

import duckdb
import pandas as pd
import yaml

from benchmarks.harness import episurvey, measure, query, report
from episurvey.paths import PROJECT
from episurvey.settings import load_settings
from episurvey.swabs.jobs import SwabTables, swab_jobs

_FIT = """
import pickle, sys
with open(sys.argv[1], "rb") as file:
    print(pickle.load(file).run()[0].diagnostics.min_ess)
"""


def prepare(study: Path, react1: Path) -> None:
    settings = yaml.safe_load((PROJECT / "examples" / "react1" / "study.yml").read_text())
    settings["inputs"]["swab_counts"] |= {"path": str(react1.resolve()), "constants": {}}
    settings["swabs"] = {"analyses": ["paper"], "end_date": "2020-11-02"}
    (study / "study.yml").write_text(yaml.safe_dump(settings))
    episurvey("build", study, "--select", "+swab_fits")
    cells = "select *, date - min(date) over () as day from intermediate.int_swab_cells"
    query(study, cells).to_csv(study / "cells.csv")
    query(study, "from intermediate.int_swab_population order by all").to_csv(
        study / "population.csv"
    )
    with duckdb.connect(study / "warehouse.duckdb", read_only=True) as connection:
        tables = SwabTables.of(lambda name: connection.table(f"intermediate.{name}"))
        (job,) = swab_jobs(load_settings(study / "study.yml"), tables, study)
    (study / "job.pickle").write_bytes(pickle.dumps(job))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("react1", type=Path, help="REACT-1's rounds_1_to_19_go.csv")
    parser.add_argument("--rstanarm-chains", type=int, default=1, help="0 leaves rstanarm out")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder)
        prepare(study, arguments.react1)
        cost = measure(sys.executable, "-c", _FIT, study / "job.pickle")
        ours = float(cost.output) / cost.cpu_seconds
        print(f"episurvey: ESS {float(cost.output):.0f} in {cost}: {ours:.0f} a CPU second")
        if arguments.rstanarm_chains:
            script = Path(__file__).with_name("rstanarm_react1.R")
            measure("Rscript", script, study, arguments.rstanarm_chains)
            stan = pd.read_csv(study / "result.csv").iloc[0]
            theirs = stan.min_ess / stan.cpu_seconds
            print(f"rstanarm: ESS {stan.min_ess:.0f} in {stan.cpu_seconds:.0f} CPU s: {theirs:.2f}")
            report("ratio", f"{ours / theirs:.0f}", "1,000", ours / theirs >= 1000)


if __name__ == "__main__":
    main()
