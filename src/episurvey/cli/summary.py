"""What a build prints."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from duckdb import DuckDBPyConnection

from episurvey.cli.table import print_table
from episurvey.sources import parts
from episurvey.stats.thresholds import MAX_ERROR
from episurvey.study import Study
from episurvey.text import for_terminal, limits, percent
from episurvey.warehouse.connection import connect, records
from episurvey.warehouse.dbt import BlockedInputError, BlockedResultError

_OTHER_SOURCES = """
    from results.source_comparison
    where region = 'all' and not provisional
    qualify date = max(date) over (partition by source, comparison)
    order by source, comparison
"""


def progress() -> Callable[[str], None]:
    """A function that prints a line with the seconds since this call."""
    started = time.monotonic()

    def say(message: str) -> None:
        print(f"[{time.monotonic() - started:4.0f} s] {for_terminal(message)}", flush=True)

    return say


@contextmanager
def explaining_blocks(study: Study) -> Iterator[None]:
    """Prints the findings that made a gate stop the build."""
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
        (settings,) = records(connection, "select simulated from raw.settings")
        remark = ", simulated data" if settings["simulated"] else ""
        for latest in parts("summary", "latest").values():
            if table := latest(connection, built, remark):
                print(f"\n{table[0]}")
                print_table(*table[1:])
        if "source_comparison" in built:
            _print_other_sources(connection, remark)


def unused_inputs(study: Study) -> list[str]:
    """The inputs that have rows, none of which is used."""
    with connect(study.warehouse) as connection:
        sql = "select input from quality.input_summary where n_read > 0 and n_used = 0"
        return [name for (name,) in connection.sql(sql).fetchall()]


def print_what_to_open(study: Study) -> None:
    print(
        f"In Excel, open {study.published / 'results.xlsx'}. The CSV files are for programs: Excel "
        "would turn their age groups into dates."
    )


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


def _print_other_sources(connection: DuckDBPyConnection, remark: str) -> None:
    omitted = parts("summary", "OMITTED")
    lines = [
        (row["source"], row["comparison"], row["date"], percent(row["estimate"]), limits(row))
        for row in records(connection, _OTHER_SOURCES)
        if row["comparison"] not in omitted.get(row["source"], ())
    ]
    if lines:
        print(
            f"\nOther overall estimates{remark}, from the models, "
            "before any rounding for publication"
        )
        print_table(["source", "compared as", "date", "estimate", "95% interval"], lines)


def _print_fits(connection: DuckDBPyConnection) -> None:
    for fit in records(connection, "from results.fit_diagnostics where not converged order by fit"):
        if (fit["approximation_error"] or 0) > MAX_ERROR:
            print(
                f"Warning: the fit {for_terminal(fit['fit'])} is approximate, and may be out by "
                f"{fit['approximation_error']:.2f} posterior SDs. Do not publish its estimates. "
                "Set sampler.engine to auto, or simplify the model."
            )
            continue
        if fit["note"]:
            print(f"Warning: the fit {for_terminal(fit['fit'])} {for_terminal(fit['note'])}.")
            continue
        why = (
            f"R-hat {fit['max_rhat']:.3f}, ESS {min(fit['min_ess'], fit['min_tail_ess']):.0f}, "
            f"{fit['divergences']} divergences"
        )
        print(
            f"Warning: the fit {for_terminal(fit['fit'])} did not converge ({why}). "
            "Do not publish its estimates. Try more sampler.draws, or a period with more positives."
        )
