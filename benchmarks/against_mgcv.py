"""`main` against `mgcv::bam`, on one core, fitted to random halves of REACT-1's daily counts.

Our time is a whole job's, from cells to draws, summaries, growth and checks. mgcv's is the `bam`
call alone. Each is the better of two. It needs R with mgcv.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import held_out_loss, measure, random_halves, report
from episurvey.engines import Sampling
from episurvey.fits.job import Job
from episurvey.model import components
from episurvey.model.mrp import Model
from episurvey.swabs.analyses import MAIN
from episurvey.swabs.curves import fit_positivity
from tests.support.surveys import of_regions, react1_daily


def ours(train: pd.DataFrame) -> tuple[np.ndarray, float]:
    times = []
    for _ in range(2):
        for cached in (components._trend, components._drift):
            cached.cache_clear()
        arguments = Model(MAIN, of_regions(train)), "positive", (), Sampling(1, 4, 1000)
        result, seconds = Job("main", "main", fit_positivity, arguments).run(cores=1)
        times.append(seconds)
    assert result.diagnostics.converged
    curves = result.estimates.to_pandas(date_as_object=False).query("quantity == 'positivity'")
    table = curves.pivot(index="date", columns="region", values="estimate")
    table = table.reindex(train["date"].unique(), method="nearest").stack()
    return table.loc[list(zip(train["date"], train["region"], strict=True))].to_numpy(), min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("react1", type=Path, help="the folder with positive.csv and total.csv")
    parser.add_argument("--splits", type=int, default=5)
    asked = parser.parse_args()
    counts = react1_daily(asked.react1)
    counts["day"] = (counts["date"] - counts["date"].min()).dt.days
    splits, rows = [random_halves(counts, seed) for seed in range(1, asked.splits + 1)], []
    with tempfile.TemporaryDirectory() as folder:
        for number, (train, _) in enumerate(splits):
            train.to_csv(f"{folder}/train{number}.csv")
        measure(
            "Rscript", Path(__file__).with_name("mgcv_regions.R"), folder, OPENBLAS_NUM_THREADS="1"
        )
        for number, (train, test) in enumerate(splits):
            theirs, (predicted, seconds) = pd.read_csv(f"{folder}/mgcv{number}.csv"), ours(train)
            losses = held_out_loss(test, predicted), held_out_loss(test, theirs["predicted"])
            rows.append((seconds, theirs["seconds"][0], *losses))
    table = pd.DataFrame(rows, columns=["seconds", "mgcv_seconds", "loss", "mgcv_loss"])
    print(table.round(2))
    mean = table.mean()
    ratio = mean["seconds"] / mean["mgcv_seconds"]
    report("Time, against mgcv's", f"{ratio:.2f}", "1", ratio <= 1)
    shown = f"{mean['loss']:.1f} against {mean['mgcv_loss']:.1f}"
    report("Held-out negative log likelihood", shown, "no more", mean["loss"] <= mean["mgcv_loss"])


if __name__ == "__main__":
    main()
