"""What a build prints."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from duckdb import DuckDBPyConnection

from episurvey.cli.table import print_table
from episurvey.study import Study
from episurvey.text import for_terminal, percent
from episurvey.warehouse.connection import connect, records
from episurvey.warehouse.dbt import BlockedInputError, BlockedResultError

_LATEST = """
    select analysis, date, region, age_group, estimate, lower, upper
    from results.positivity
    where outcome = 'positive'
    qualify dense_rank() over (order by analysis != 'main', analysis, date desc) = 1
    order by age_group != 'all', try_cast(regexp_extract(age_group, '\\d+') as int),
        region != 'all', region
"""
_OTHER_SOURCES = """
    from results.source_comparison
    where region = 'all' and not provisional and (source != 'swabs' or comparison = 'incidence')
    qualify date = max(date) over (partition by source, comparison)
    order by source, comparison
"""


def progress() -> Callable[[str], None]:
    started = time.monotonic()

    def say(message: str) -> None:
        print(f"[{time.monotonic() - started:4.0f} s] {for_terminal(message)}", flush=True)

    return say


@contextmanager
def explaining_blocks(study: Study) -> Iterator[None]:
    try:
        yield
    except BlockedInputError:
        with connect(study.warehouse) as connection:
            _print_inputs(connection)
        raise
    except BlockedResultError:
        with connect(study.warehouse) as connection:
            _print_result_checks(connection)
        raise


def print_build(study: Study, built: set[str]) -> None:
    """Only tables that this run built are shown, so that nothing stale passes for new."""
    with connect(study.warehouse) as connection:
        if "findings" in built:
            _print_inputs(connection)
        if "fit_diagnostics" in built:
            _print_fits(connection)
        if "expectations" in built:
            _print_result_checks(connection)
        if "positivity" in built:
            _print_positivity(connection)
        if "source_comparison" in built:
            _print_other_sources(connection)


def _print_inputs(connection: DuckDBPyConnection) -> None:
    counts = connection.sql("""
        select input, n_read, n_used, n_excluded, n_rejected
        from quality.input_summary where n_read > 0 order by input
    """).fetchall()
    if counts:
        print()
        print_table(["input", "rows read", "used", "excluded", "rejected"], counts)
    print()
    findings = "select severity, message from quality.findings order by severity = 'error', 1, 2"
    rows = connection.sql(findings).fetchall()
    # Beside an error, notes mislead: a file that cannot be read would be noted as absent.
    has_error = any(severity == "error" for severity, _ in rows)
    for severity, message in rows:
        if not (has_error and severity == "note"):
            _print_finding(severity, message)


def _print_result_checks(connection: DuckDBPyConnection) -> None:
    for row in records(
        connection, "from quality.expectations where stage = 'result' and not success"
    ):
        _print_finding(
            "error" if row["on_failure"] == "block" else "warning",
            f"{row['suite']}: {row['message']}",
        )


def _print_finding(severity: str, message: str) -> None:
    stream = sys.stderr if severity == "error" else sys.stdout
    print(f"{severity.capitalize()}: {for_terminal(message)}", file=stream, flush=True)


def _print_other_sources(connection: DuckDBPyConnection) -> None:
    lines = [
        (row["source"], row["comparison"], row["date"], percent(row["estimate"]), _limits(row))
        for row in records(connection, _OTHER_SOURCES)
    ]
    if lines:
        print("\nOther overall estimates")
        print_table(["source", "measure", "date", "estimate", "95% interval"], lines)


def _limits(row: dict[str, Any]) -> str:
    return f"{percent(row['lower'])} to {percent(row['upper'])}"


def _print_fits(connection: DuckDBPyConnection) -> None:
    for fit in records(connection, "from results.fit_diagnostics where not converged order by fit"):
        why = fit["note"] or (
            f"R-hat {fit['max_rhat']:.3f}, ESS {fit['min_ess']:.0f}, "
            f"{fit['divergences']} divergences"
        )
        print(
            f"Warning: the fit {for_terminal(fit['fit'])} did not converge ({why}). "
            "Do not publish its estimates. Try more sampler.draws, or a period with more positives."
        )


def _print_positivity(connection: DuckDBPyConnection) -> None:
    rows = records(connection, _LATEST)
    if not rows:
        return
    simulated = records(connection, "select simulated from raw.raw_settings")[0]["simulated"]
    source = ", simulated data" if simulated else ""
    print(f"\nTesting positive on {rows[0]['date']} (analysis {rows[0]['analysis']}{source})")
    lines = [
        (_margin(row["region"], row["age_group"]), percent(row["estimate"]), _limits(row))
        for row in rows
    ]
    print_table(["", "estimate", "95% interval"], lines)


def _margin(region: str, age_group: str) -> str:
    if age_group != "all":
        return f"Aged {age_group}"
    return "Everyone" if region == "all" else region
