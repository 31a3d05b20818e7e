"""Results that are worked out from the stored draws of finished fits."""

from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from episurvey.fits.job import ESTIMATES, estimates
from episurvey.fits.store import FitStore
from episurvey.stats.summary import interval
from episurvey.warehouse.context import current_study
from episurvey.warehouse.surveys import where


def stored_draws(session: Any, fits: DuckDBPyRelation, name: str) -> dict[str, NDArray[Any]] | None:
    folders = where(fits, fit=name).filter("folder is not null").select("folder").fetchall()
    return FitStore(current_study(session).fits).draws(folders[0][0]) if folders else None


def symptom_share(session: Any, fits: DuckDBPyRelation) -> pa.Table:
    """The two outcomes were fitted apart, so their draws are paired at random."""
    ill, well = (
        stored_draws(session, fits, f"symptoms: {o}") for o in ("symptomatic", "asymptomatic")
    )
    if ill is None or well is None:
        return ESTIMATES.empty_table()
    rows = ill["age_group"] == "all"
    # One seed serves both fits, which would tie the draws that stand at the same position.
    others = np.roll(well["positivity"][rows], well["positivity"].shape[-1] // 3, axis=-1)
    share = ill["positivity"][rows] / (ill["positivity"][rows] + others)
    return estimates(region=ill["region"][rows, None], date=ill["date"], **interval(share))
