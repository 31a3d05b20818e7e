"""The share of positives with symptoms, from the stored draws of two fits."""

from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.fits.in_study import stored_draws
from episurvey.fits.job import ESTIMATES, estimates
from episurvey.stats.summary import interval


def symptom_share(session: Any, fits: DuckDBPyRelation) -> pa.Table:
    """The two outcomes were fitted apart, so their draws are paired at random."""
    ill, well = (
        stored_draws(session, fits, f"symptoms: {o}") for o in ("symptomatic", "asymptomatic")
    )
    if ill is None or well is None:
        return ESTIMATES.empty_table()
    rows = ill["age_group"] == "all"
    size = min(fit["positivity"].shape[-1] for fit in (ill, well))  # engines keep different numbers
    symptomatic, others = (fit["positivity"][rows, :, :size] for fit in (ill, well))
    # Both fits have the same seed, so a shift keeps the paired draws independent.
    share = symptomatic / (symptomatic + np.roll(others, size // 3, axis=-1))
    return estimates(region=ill["region"][rows, None], date=ill["date"], **interval(share))
