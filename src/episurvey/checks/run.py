"""Running a suite on tables of the warehouse."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
from duckdb import DuckDBPyRelation

from episurvey import __version__
from episurvey.checks import data_docs
from episurvey.checks.suites import Batch, Expectation
from episurvey.errors import UsageError

# Great Expectations has no DuckDB engine, so it sees pandas frames of at most this many rows.
BATCH_ROWS = 250_000
_EXAMPLES = 5

Row = dict[str, Any]


@dataclass(frozen=True)
class Checker:
    connection: duckdb.DuckDBPyConnection
    cache: Path
    docs: Path

    def run(self, suite: str, relation: str, batches: list[Batch]) -> list[Row]:
        """A row for each expectation that had data. A suite that cannot run blocks the build."""
        stored, page = self.cache / f"{suite}.json", self.docs / f"{suite}.html"
        try:
            tables = [self._rows(relation, batch) for batch in batches]
            key = _fingerprint(batches, tables)
            with suppress(OSError, ValueError):
                last_key, rows = json.loads(stored.read_text())
                if last_key == key and (page.exists() or not rows):
                    return list(rows)
            page.unlink(missing_ok=True)
            rows = self._validate(suite, batches, tables)
        except (duckdb.Error, UsageError) as error:
            reason = f"The suite cannot run. Mend its file in expectations/: {error}"
            return [_row(suite, Expectation("suite_runs", "", {}, "block", reason), False)]
        self.cache.mkdir(parents=True, exist_ok=True)
        stored.write_text(json.dumps([key, rows]))
        return rows

    def _rows(self, relation: str, batch: Batch) -> DuckDBPyRelation:
        """They are read twice, so a result that fits in one frame is worked out only once."""
        sql = f"with this as not materialized (from {relation}) from (\n{batch.query}\n)"
        rows = self.connection.sql(sql)
        first = rows.limit(BATCH_ROWS).to_arrow_table()
        return self.connection.from_arrow(first) if len(first) < BATCH_ROWS else rows

    def _validate(
        self, suite: str, batches: list[Batch], tables: list[DuckDBPyRelation]
    ) -> list[Row]:
        rows: dict[str, Row] = {}
        shown: dict[str, Any] = {}
        for batch, frame in _frames(batches, tables):
            from episurvey.checks import engine

            results = engine.validate(frame, batch.expectations)
            for expectation in batch.expectations:
                name, result = expectation.name, results[expectation.name]
                so_far = rows[name]["n_unexpected"] if name in rows else 0
                if name not in rows or (rows[name]["success"] and not result.success):
                    details = "" if result.success else _details(result, frame, batch, expectation)
                    rows[name] = _row(suite, expectation, result.success, details)
                    shown[name] = result
                rows[name]["n_unexpected"] = so_far + result.result.get("unexpected_count", 0)
        if shown:
            data_docs.write_page(self.docs, suite, engine.render(suite, list(shown.values())))
        return list(rows.values())


def _fingerprint(batches: list[Batch], tables: list[DuckDBPyRelation]) -> str:
    contents = [table.aggregate("count(*), sum(hash(*columns(*)))").fetchall() for table in tables]
    return hashlib.sha256(repr((__version__, batches, contents)).encode()).hexdigest()


def _frames(
    batches: list[Batch], tables: list[DuckDBPyRelation]
) -> Iterator[tuple[Batch, pd.DataFrame]]:
    for batch, table in zip(batches, tables, strict=True):
        for rows in table.to_arrow_reader(BATCH_ROWS):
            if len(rows) and batch.expectations:
                yield batch, rows.to_pandas()


def _row(suite: str, expectation: Expectation, success: bool, details: str = "") -> Row:
    return {
        "suite": suite,
        "expectation": expectation.name,
        "on_failure": expectation.on_failure,
        "success": bool(success),
        "n_unexpected": None,
        "description": expectation.message,
        "message": None if success else expectation.message + details,
    }


def _details(result: Any, frame: pd.DataFrame, batch: Batch, expectation: Expectation) -> str:
    """The first rows at fault."""
    for fault in (result.exception_info or {}).values():
        if hasattr(fault, "get") and fault.get("raised_exception"):
            raise UsageError(f"{expectation.name}: {fault.get('exception_message')}")
    places = result.result.get("partial_unexpected_index_list")
    if not places:
        return (
            f" Found {result.result['observed_value']}."
            if "observed_value" in result.result
            else ""
        )
    tested = [expectation.kwargs.get(key) for key in ("column", "column_A", "column_B")]
    wanted = dict.fromkeys([*batch.identify, *tested, *expectation.kwargs.get("column_list", [])])
    examples = frame.loc[places[:_EXAMPLES], [name for name in wanted if name in frame]]
    listed = "; ".join(
        ", ".join(
            f"{name} {value:.4g}" if isinstance(value, float) else f"{name} {value}"
            for name, value in row.items()
        )
        for row in examples.to_dict("records")
    )
    return f" Found {result.result['unexpected_count']:,}, such as: {listed}."
