"""`local` against `mgcv::bam`, on one core, fitted to random halves of REACT-1's district counts.

Our time is a whole job's, and mgcv's the `bam` call alone. It needs R with mgcv.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import held_out_loss, measure, random_halves, report
from episurvey.engines import Sampling
from episurvey.fits.job import Job
from episurvey.model.local import Areas
from episurvey.model.mrp import Model
from episurvey.swabs.analyses import LOCAL
from episurvey.swabs.curves import fit_positivity
from tests.support.surveys import of_areas, react1_districts


def ours(train: pd.DataFrame, pairs: pd.DataFrame) -> tuple[np.ndarray, float]:
    """Each row's posterior mean."""
    model = Model(LOCAL, of_areas(train, pairs))
    arguments = model, "positive", (), Sampling(1, 4, 1000)
    result, seconds = Job("local", "local", fit_positivity, arguments).run(cores=1)
    print(result.diagnostics, flush=True)
    areas, (days, column) = Areas.of(model.survey), np.unique(train["day"], return_inverse=True)
    means = model.poststratify(areas.weights, result.draws["coefficients"], days).mean(axis=-1)
    return means[1 + pd.Index(areas.names).get_indexer(train["area"]), column], seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds react1/ and districts/")
    parser.add_argument("--splits", type=int, default=5)
    asked = parser.parse_args()
    counts = react1_districts(asked.data / "react1" / "district_counts.csv")
    counts["day"] = (counts["date"] - counts["date"].min()).dt.days
    pairs = pd.read_csv(asked.data / "districts" / "neighbours.csv").iloc[:, :2]
    splits, rows = [random_halves(counts, seed) for seed in range(1, asked.splits + 1)], []
    with tempfile.TemporaryDirectory() as folder:
        pairs.to_csv(f"{folder}/pairs.csv", index=False)
        for number, (train, _) in enumerate(splits):
            train.to_csv(f"{folder}/train{number}.csv")
        script = Path(__file__).with_name("mgcv_districts.R")
        measure("Rscript", script, folder, OPENBLAS_NUM_THREADS="1")
        for number, (train, test) in enumerate(splits):
            theirs, (means, seconds) = pd.read_csv(f"{folder}/mgcv{number}.csv"), ours(train, pairs)
            losses = held_out_loss(test, means), held_out_loss(test, theirs["predicted"])
            rows.append((seconds, theirs["seconds"][0], *losses))
    table = pd.DataFrame(rows, columns=["seconds", "mgcv_seconds", "loss", "mgcv_loss"])
    mean = table.mean()
    print(table.round(1), f"\nSeconds: {mean['seconds']:.1f} against {mean['mgcv_seconds']:.1f}")
    shown = f"{mean['loss']:.1f} against {mean['mgcv_loss']:.1f}"
    report("Held-out negative log likelihood", shown, "less", mean["loss"] < mean["mgcv_loss"])


if __name__ == "__main__":
    main()
