"""`episurvey query`."""

import csv
import json
import math
import sys
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import duckdb

from episurvey.cli.table import print_table
from episurvey.errors import EpisurveyError, UsageError
from episurvey.study import Study
from episurvey.text import for_spreadsheet
from episurvey.warehouse.connection import connect, rows_of
from episurvey.warehouse.released import DATABASE, open_release


def print_query(study: Study, sql: str, output: str, *, warehouse: bool) -> None:
    published = (study.published / DATABASE).exists() and not warehouse
    if not published and not study.warehouse.exists():
        raise EpisurveyError(f"{study.folder} has no results yet. Run `episurvey build` on it.")
    with open_release(study.published) if published else connect(study.warehouse) as connection:
        try:
            # A read-only database would still let COPY write a file, and INSTALL download one.
            kinds = [statement.type for statement in connection.extract_statements(sql)]
            if kinds != [duckdb.StatementType.SELECT]:
                raise UsageError("Give one statement that only reads, such as SELECT or DESCRIBE.")
            connection.execute(sql)
            header = [column[0] for column in connection.description]
            _WRITERS[output](header, rows_of(connection))
        except duckdb.Error as error:
            missing = isinstance(error, duckdb.CatalogException) and published
            hint = (
                "\nThis is the published copy. Add --warehouse for the other tables."
                if missing
                else ""
            )
            raise EpisurveyError(f"{error}{hint}") from None


def _table(header: list[str], rows: Iterator[tuple[Any, ...]]) -> None:
    print_table(header, list(rows))


def _csv(header: list[str], rows: Iterator[tuple[Any, ...]]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(map(for_spreadsheet, header))
    writer.writerows(map(for_spreadsheet, row) for row in rows)


def _json(header: list[str], rows: Iterator[tuple[Any, ...]]) -> None:
    def plain(value: object) -> object:
        if isinstance(value, float | Decimal):
            return float(value) if math.isfinite(value) else None
        return value

    if repeated := [name for name in header if header.count(name) > 1]:
        raise UsageError(f"Two columns are named {repeated[0]}. For JSON, rename one with AS.")
    objects = [dict(zip(header, map(plain, row), strict=True)) for row in rows]
    print(json.dumps(objects, default=str, indent=2))


_WRITERS = {"table": _table, "csv": _csv, "json": _json}
