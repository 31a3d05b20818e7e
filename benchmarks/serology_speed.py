"""The time to adjust PHE's 31 counts, and to fit one MRP window of 8,000 simulated samples."""

import time

import numpy as np
import pandas as pd

from benchmarks.harness import report
from episurvey.engines import Sampling
from episurvey.fits.job import Job
from episurvey.model.mrp import Model
from episurvey.paths import PROJECT
from episurvey.serology.mrp import SPEC, fit_mrp
from episurvey.stats.adjust import adjusted_prevalence
from episurvey.stats.misclassification import Accuracy, Beta
from tests.support.surveys import grid, sampled

_EUROIMMUN = Accuracy(Beta.from_panel(142, 29), Beta.from_panel(1114, 8))


def main() -> None:
    counts = pd.read_csv(PROJECT / "seeds" / "serology" / "phe_serology_counts.csv")
    started = time.perf_counter()
    for row in counts.itertuples():
        adjusted_prevalence(
            row.n_positive, row.n_positive + row.n_equivocal + row.n_negative, _EUROIMMUN
        )
    seconds = time.perf_counter() - started
    report(f"{len(counts)} rows", f"{seconds:.2f} s", "1 s", seconds < 1)

    rng, population = np.random.default_rng(1), grid(region="abcdefg", age_group="vwxyz", sex="fm")
    survey = sampled(population, 1, rng.uniform(0.04, 0.12, 7).repeat(10), 115, rng)
    model = Model(SPEC, survey, accuracy=_EUROIMMUN)
    job = Job("window", "serology_mrp", fit_mrp, (model, Sampling(1, 4, 1000)))
    first, later = (job.run()[1] for _ in range(2))
    print(f"The first fit of a process, which imports nutpie: {first:.1f} s")
    report("An MRP window", f"{later:.1f} s", "5 s", later < 5)


if __name__ == "__main__":
    main()
