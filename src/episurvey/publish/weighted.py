"""The rule for a weighted share, whose digits would give its cells' counts."""

import math

from episurvey.publish.coarsen import LOGIT, Baseline, band, blur, nearest, rebase
from episurvey.publish.draft import LIMITS, Draft, hide
from episurvey.publish.ledger import Row

FIGURES = (*LIMITS, "standard_error", "design_effect", "degrees_of_freedom")


def coarsen_weighted(draft: Draft, row: Row, *, is_hidden: bool) -> None:
    """Replaces it by the share of the banded counts, moved by the rounded effect of weighting."""
    counts = row["n_positive"], row["n_tested"] - row["n_positive"]
    if is_hidden or draft.ledger.small(*counts):
        hide(row, FIGURES)
        return
    if row["method"] == "design_adjusted":
        blur(row, LOGIT, draft.min_count)
        return
    middles = [band(count, draft.min_count).middle for count in counts]
    exact, rough, before = _baseline(*counts), _baseline(*middles), row["estimate"]
    rebase(row, LOGIT, exact, rough, draft.min_count / min(middle for middle in middles if middle))
    if row["standard_error"]:
        errors = row["standard_error"] / (before * (1 - before)) / exact.spread
        slope = row["estimate"] * (1 - row["estimate"])
        row["standard_error"] = slope * rough.spread * math.exp(nearest(math.log(errors), 0.2))
    if row.get("design_effect"):
        row["design_effect"] = float(f"{row['design_effect']:.2g}")
    # Where people are their own clusters, this would count them.
    if 2 * (row.get("degrees_of_freedom") or 0) > row["n_tested"] - 2 * draft.min_count:
        row["degrees_of_freedom"] = None


def _baseline(positive: float, negative: float) -> Baseline:
    positive, negative = positive + 0.5, negative + 0.5
    return Baseline(math.log(positive / negative), math.sqrt(1 / positive + 1 / negative))
