"""What a build prints of a serosurvey that has a sampling design."""

from collections.abc import Collection

from duckdb import DuckDBPyConnection

from episurvey.text import limits, percent
from episurvey.warehouse.connection import records

_LATEST = """
    from results.seroprevalence_weighted
    where method like 'design%' and region = 'all' and age_group = 'all' and sex = 'all'
    qualify end_date = max(end_date) over (partition by collection, assay)
    order by collection, assay, start_date, method desc
"""


def latest(
    connection: DuckDBPyConnection, built: Collection[str], remark: str
) -> tuple[str, list[str], list[tuple[str, ...]]] | None:
    """The overall design-based estimates of each collection's last period, by assay."""
    rows = records(connection, _LATEST) if "seroprevalence_weighted" in built else []
    if not rows:
        return None
    names = ["collection", "assay", "end_date", "method"]
    return (
        f"With antibodies (survey-weighted{remark}), before any rounding for publication",
        ["collection", "assay", "period to", "method", "estimate", "95% interval"],
        [(*(str(r[name]) for name in names), percent(r["estimate"]), limits(r)) for r in rows],
    )
