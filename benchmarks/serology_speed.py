"""The time to adjust PHE's 31 counts, and to fit one MRP window of 8,000 simulated samples."""

import time

import numpy as np
import pandas as pd

from benchmarks.harness import report
from episurvey.fits.job import Job
from episurvey.paths import PROJECT
from episurvey.serology.adjust import adjusted_prevalence
from episurvey.serology.mrp import fit_mrp
from episurvey.serology.sample import Sample
from episurvey.stats.fit import Sampling
from episurvey.stats.misclassification import Accuracy, Beta

_EUROIMMUN = Accuracy(Beta.from_panel(142, 29), Beta.from_panel(1114, 8))


def main() -> None:
    counts = pd.read_csv(PROJECT / "seeds" / "phe_serology_counts.csv")
    started = time.perf_counter()
    for row in counts.itertuples():
        adjusted_prevalence(
            row.n_positive, row.n_positive + row.n_equivocal + row.n_negative, _EUROIMMUN
        )
    seconds = time.perf_counter() - started
    report(f"{len(counts)} rows", f"{seconds:.2f} s", "1 s", seconds < 1)

    rng, shape = np.random.default_rng(1), (7, 5, 2)
    tested = rng.poisson(115, shape)
    positive = rng.binomial(tested, rng.uniform(0.04, 0.12, (7, 1, 1)))
    levels = tuple(tuple(map(str, range(size))) for size in shape)
    sample = Sample(levels, np.ones(shape), tested.astype(float), positive.astype(float))
    job = Job("window", "serology_mrp", fit_mrp, (sample, _EUROIMMUN, Sampling(1, 4, 1000)))
    first, later = (job.run()[1] for _ in range(2))
    print(f"The first fit of a process, which imports PyMC: {first:.1f} s")
    report("An MRP window", f"{later:.1f} s", "5 s", later < 5)


if __name__ == "__main__":
    main()
