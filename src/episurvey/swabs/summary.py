"""What a build prints of the swab survey."""

from collections.abc import Collection
from typing import Any

from duckdb import DuckDBPyConnection

from episurvey.text import limits, percent
from episurvey.warehouse.connection import records

OMITTED = ("prevalence", "ever_infected")  # from the table of the sources' overall estimates
_Table = tuple[str, list[str], list[tuple[str, ...]]]  # its title, header and rows
_MOST_REGIONS = 60
_IN_ORDER = """
    order by age_group != 'all', try_cast(regexp_extract(age_group, '\\d+') as int),
        region != 'all', region
"""
_ONE_ROUND = f"""
    from results.positivity_weighted where method = 'design' and sex = 'all'
    qualify count(distinct start_date) over () = 1 {_IN_ORDER}
"""
_LATEST = f"""
    select curves.*, pathogen, count(distinct outcome) over () as n_pathogens
    from results.positivity as curves
    inner join (select distinct analysis, date, pathogen from results.headline)
        using (analysis, date)
    where outcome in (pathogen, 'positive') and 'all' in (region, age_group)
    {_IN_ORDER}, pathogen
"""
SCORES = """
    from results.backtest_scores where horizon_days % 7 = 0
    order by outcome, level != 'national', level desc, horizon_days
"""


def latest(connection: DuckDBPyConnection, built: Collection[str], remark: str) -> _Table | None:
    """The weighted estimates of a survey of one round, or else the headline's last day."""
    if "positivity_weighted" in built and (rows := records(connection, _ONE_ROUND)):
        period = f"from {rows[0]['start_date']} to {rows[0]['end_date']}"
        return _table(f"Testing positive {period} (survey-weighted{remark})", rows)
    rows = records(connection, _LATEST) if "headline" in built else []
    if not rows:
        return None
    alone = (
        f" for {rows[0]['pathogen']}" if rows[0]["pathogen"] and rows[0]["n_pathogens"] == 1 else ""
    )
    title = f"Testing positive{alone} on {rows[0]['date']} (analysis {rows[0]['analysis']}{remark})"
    if rows[0]["n_pathogens"] > 1:
        lines: list[tuple[str, ...]] = [
            (_margin(r["region"], "all"), r["pathogen"], percent(r["estimate"]), limits(r))
            for r in rows
            if r["age_group"] == "all"
        ]
        return title, ["", "pathogen", "estimate", "95% interval"], lines[: 3 * _MOST_REGIONS]
    return _table(title, rows)


def backtest_scores(connection: DuckDBPyConnection) -> _Table:
    rows = [
        (
            *(row["outcome"], row["level"], str(row["horizon_days"]), f"{row['n_forecasts']:,}"),
            f"{row['coverage']:.0%}",
            *(f"{row[name]:.3f}" for name in ("interval_score", "baseline_interval_score")),
        )
        for row in records(connection, SCORES)
    ]
    header = [
        "outcome",
        "level",
        "days ahead",
        "scored",
        "held",
        "interval score",
        "flat baseline's",
    ]
    return (
        "Past 95% intervals against the settled estimates. A lower score is better.",
        header,
        rows,
    )


def _table(title: str, rows: list[dict[str, Any]]) -> _Table:
    """Among very many regions, only the first are shown."""
    regions = [row for row in rows if row["region"] != "all"]
    rows = [row for row in rows if row["region"] == "all" or row in regions[:_MOST_REGIONS]]
    lines: list[tuple[str, ...]] = [
        (_margin(r["region"], r["age_group"]), percent(r["estimate"]), limits(r)) for r in rows
    ]
    if len(regions) > _MOST_REGIONS:
        lines.append((f"and {len(regions) - _MOST_REGIONS:,} more regions", "", ""))
    return title, ["", "estimate", "95% interval"], lines


def _margin(region: str, age_group: str) -> str:
    if age_group != "all":
        return f"Aged {age_group}"
    return "Everyone" if region == "all" else region
