"""Design-based estimates by group, beside the model's."""

import pandas as pd

from episurvey.report.charts import PERCENT, forest
from episurvey.report.parts import Figure, Panel
from episurvey.report.source import BY_AGE, PLACE

LABEL = f"""
    case when age_group != 'all' then 'Aged ' || age_group
        when sex != 'all' then upper(sex[1]) || sex[2:] else {PLACE} end as label
"""
ONE_WAY = "(region != 'all')::int + (age_group != 'all')::int + (sex != 'all')::int <= 1"
IN_ORDER = f"sex != 'all', age_group != 'all', region != 'all', {BY_AGE}, label"
_METHODS = {
    "design": "Survey-weighted",
    "design_adjusted": "Survey-weighted, allowing for the test's errors",
    "mrp": "Modelled",
}


def side_by_side(title: str, rows: pd.DataFrame) -> Figure:
    """A chart for each method, on one scale and with the same labels."""
    if not (rows["method"] == "design").any():
        return Figure(title, "", [])
    labels, top = list(rows["label"].unique()), float(rows["upper"].max())
    panels = [
        Panel(name, forest(of_method, PERCENT, ratios=False, labels=labels, top=top))
        for method, name in _METHODS.items()
        if len(of_method := rows[rows["method"] == method])
    ]
    caption = (
        "Bars are 95% intervals. Survey-weighted estimates follow the sampling design. The model "
        "allows for its clusters but does not use its weights, and draws small groups towards the "
        "average. A group with a small count is left out."
    )
    return Figure(title, caption, panels)
