"""Running a suite on tables of the warehouse."""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray

from episurvey import __version__
from episurvey.checks import data_docs
from episurvey.checks.screen import surely_met
from episurvey.checks.suites import Batch, Expectation
from episurvey.checks.verdict import Verdict
from episurvey.errors import UsageError

# Great Expectations has no DuckDB engine, so it sees pandas frames, of this many rows if it can.
BATCH_ROWS = 250_000
_SCOPE = ("row_condition", "condition_parser")
_NOT_ABOUT_NUMBERS = ("_be_null", "_to_exist", "_of_type", "_type_list")
_NOTHING = "(no value)"

Row = dict[str, Any]


@dataclass(frozen=True)
class Checker:
    connection: duckdb.DuckDBPyConnection
    cache: Path
    docs: Path | None  # None where nobody will read Data Docs

    def run(self, suite: str, relation: str, batches: list[Batch]) -> list[Row]:
        """A row for each expectation that had data. A suite that cannot run blocks the build."""
        stored, page = self.cache / f"{suite}.json", self.docs and self.docs / f"{suite}.html"
        try:
            tables = [self._rows(relation, batch) for batch in batches]
            if page is None:
                return self._validate(suite, batches, tables)
            key = _fingerprint(batches, tables)
            with suppress(OSError, ValueError):
                last_key, rows = json.loads(stored.read_text())
                if last_key == key and (page.exists() or not rows):
                    return list(rows)
            page.unlink(missing_ok=True)
            rows = self._validate(suite, batches, tables)
        except (duckdb.OutOfMemoryException, duckdb.FatalException):
            raise  # no fault of the suite's
        except (duckdb.Error, UsageError) as error:
            reason = f"The suite cannot run. Mend its file in expectations/: {error}"
            return [_row(suite, Expectation("suite_runs", "", {}, "block", reason), False)]
        self.cache.mkdir(parents=True, exist_ok=True)
        stored.write_text(json.dumps([key, rows]))
        return rows

    def _rows(self, relation: str, batch: Batch) -> DuckDBPyRelation:
        """The batch's rows. They are read twice, so a small result is kept in memory."""
        sql = f"with this as not materialized (from {relation}) from (\n{batch.query}\n)"
        rows = self.connection.sql(sql)
        first = rows.limit(BATCH_ROWS).to_arrow_table()
        return self.connection.from_arrow(first) if len(first) < BATCH_ROWS else rows

    def _validate(
        self, suite: str, batches: list[Batch], tables: list[DuckDBPyRelation]
    ) -> list[Row]:
        verdicts = [
            verdict
            for batch, table in zip(batches, tables, strict=True)
            for verdict in _judge(batch, table, screens=self.docs is None)
        ]
        rows: dict[str, Row] = {}
        shown: dict[str, Verdict] = {}
        for verdict in verdicts:  # two files may use one name, and then a failure stands
            name = verdict.expectation.name
            so_far = rows[name]["n_unexpected"] if name in rows else 0
            if name not in rows or (rows[name]["success"] and not verdict.success):
                rows[name] = _row(suite, verdict.expectation, verdict.success, verdict.details)
                shown[name] = verdict
            rows[name]["n_unexpected"] = so_far + verdict.n_unexpected
        if shown and self.docs:
            from episurvey.checks import engine

            results = [verdict.for_data_docs() for verdict in shown.values()]
            data_docs.write_page(self.docs, suite, engine.render(suite, results))
        return list(rows.values())


def _fingerprint(batches: list[Batch], tables: list[DuckDBPyRelation]) -> str:
    contents = [table.aggregate("count(*), sum(hash(*columns(*)))").fetchall() for table in tables]
    return hashlib.sha256(repr((__version__, _code(), batches, contents)).encode()).hexdigest()


@cache
def _code() -> list[bytes]:
    return [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]


def _judge(batch: Batch, table: DuckDBPyRelation, *, screens: bool) -> list[Verdict]:
    """A verdict for each expectation, unless the table has no rows.

    With `screens`, SQL is tried first, which is quicker but gives no results for Data Docs.
    """
    if not batch.expectations or not len(table.limit(1)):
        return []
    verdicts = [Verdict(expectation, batch.identify) for expectation in batch.expectations]
    if screens and all(surely_met(expectation, table) for expectation in batch.expectations):
        return verdicts
    from episurvey.checks import engine

    by_row = [verdict for verdict in verdicts if engine.judges_each_row(verdict.expectation)]
    for rows in table.to_arrow_reader(BATCH_ROWS) if by_row else []:
        _judge_rows(by_row, rows)
    for verdict in verdicts:
        if verdict not in by_row:
            _judge_rows([verdict], _all_rows(table, verdict))
    return verdicts


def _all_rows(table: DuckDBPyRelation, verdict: Verdict) -> pa.Table:
    """A mean, a count or uniqueness needs every row at once, but seldom every column."""
    expectation = verdict.expectation
    names = {*expectation.columns, *verdict.identify} & set(table.columns)
    if "row_condition" in expectation.kwargs:
        return table.to_arrow_table()
    if expectation.type.startswith("expect_table_row_count"):
        names = {table.columns[0]}
    elif not expectation.columns:
        table = table.limit(1)  # it is about the columns themselves
    kept = [name for name in table.columns if name in names or not expectation.columns]
    parts = table.to_arrow_reader(BATCH_ROWS)
    return pa.Table.from_batches([part.select(kept) for part in parts])


def _judge_rows(verdicts: list[Verdict], rows: pa.Table | pa.RecordBatch) -> None:
    """pandas takes NaN for a null, which passes. So rows with one are counted apart, and fail."""
    from episurvey.checks import engine

    frame = rows.to_pandas()
    has_nan = [_has_nan(rows, verdict.expectation) for verdict in verdicts]
    plain = [verdict for verdict, is_nan in zip(verdicts, has_nan, strict=True) if not is_nan.any()]
    results = engine.validate(frame, [verdict.expectation for verdict in plain]) if plain else {}
    for verdict, is_nan in zip(verdicts, has_nan, strict=True):
        expectation = verdict.expectation
        if not is_nan.any():
            verdict.add(results[expectation.name], frame)
            continue
        scope = {key: value for key, value in expectation.kwargs.items() if key in _SCOPE}
        failing = replace(
            expectation,
            type="expect_column_values_to_not_be_null",
            kwargs={"column": _NOTHING, **scope},
        )
        for part, asked in (
            (frame[~is_nan], expectation),
            (frame[is_nan].assign(**{_NOTHING: None}), failing),
        ):
            verdict.add(engine.validate(part, [asked])[asked.name], part)


def _has_nan(rows: pa.Table | pa.RecordBatch, expectation: Expectation) -> NDArray[np.bool_]:
    found = np.zeros(len(rows), bool)
    if not expectation.type.endswith(_NOT_ABOUT_NUMBERS):
        for name in set(expectation.columns) & set(rows.schema.names):
            if pa.types.is_floating(rows[name].type):
                found |= np.asarray(pc.is_nan(rows[name]).fill_null(False))
    return found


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
