"""Making a release from the warehouse."""

import hashlib
import json
import shutil
from datetime import UTC, datetime
from typing import Any

import duckdb
import pyarrow as pa

from episurvey import __version__
from episurvey.errors import EpisurveyError
from episurvey.publish.dictionary import read_dictionary
from episurvey.publish.disclosure import control
from episurvey.publish.history import History, Release
from episurvey.publish.revisions import write_releases, write_revisions
from episurvey.publish.spreadsheets import table_sizes, write_csvs, write_workbook
from episurvey.report.page import write_report
from episurvey.settings import Settings
from episurvey.study import Study
from episurvey.warehouse.connection import connect, literal

# Only these leave the quality schema: its other tables and columns can quote people's values.
_QUALITY = {
    "input_summary": "from quality.input_summary",
    "findings": "select distinct severity, input, finding from quality.findings order by all",
    "expectations": (
        "select * exclude (message, n_unexpected) from quality.expectations order by all"
    ),
}
# They differ between two builds of the same data.
_INCIDENTAL = {"fit_diagnostics": ["seconds", "reused", "folder"], "study": ["as_of"]}


def publish(study: Study, settings: Settings, input_hashes: dict[str, str]) -> Release | None:
    """The new release, or None where the results are those already published."""
    history = History(study)
    earlier = history.releases()
    tables = control(_read_warehouse(study), settings.publish.min_count)
    results_hash = _hash(tables)
    if earlier and earlier[-1].results_hash == results_hash:
        if not study.published.exists():
            history.switch_to(earlier[-1].release)
        return None
    (about,) = tables["study"].to_pylist()
    release = Release(
        release=earlier[-1].release + 1 if earlier else 1,
        published_at=datetime.now(UTC).strftime("%Y-%m-%d %H:%M:%S"),
        data_cutoff=str(about["data_cutoff"]),
        as_of=str(about["as_of"]) if about["as_of"] else None,
        version=__version__,
        input_hashes=input_hashes,
        settings=settings.model_dump(mode="json", exclude={"inputs", "compute", "report"}),
        results_hash=results_hash,
    )
    dictionary = read_dictionary(study.scratch / "target" / "manifest.json")
    with history.staging() as staged:
        folder = staged / "published"
        try:
            with connect(folder / "results.duckdb", read_only=False) as connection:
                _write_tables(connection, tables)
                write_releases(connection, [*earlier, release])
                if earlier:
                    previous = history.folder(earlier[-1].release) / "published" / "results.duckdb"
                    connection.execute(f"attach {literal(str(previous))} as previous (read_only)")
                write_revisions(connection, dictionary, release.release)
                connection.execute("detach database if exists previous; checkpoint")
                for name in table_sizes(connection).keys() & dictionary.keys():
                    connection.execute(
                        f"comment on table results.{name} is "
                        f"{literal(dictionary[name].description)}"
                    )
                write_csvs(connection, folder / "csv")
                write_workbook(
                    connection, dictionary, settings.publish.min_count, folder / "results.xlsx"
                )
                connection.execute("checkpoint")
        except (duckdb.IOException, duckdb.FatalException, duckdb.TransactionException) as error:
            raise EpisurveyError(
                f"The release could not be written, so the last one stands: {error}"
            ) from None
        write_report(folder, study.map_file(settings.report.map))
        if study.settings_file.exists():
            shutil.copyfile(study.settings_file, staged / "study.yml")
        history.commit(staged, release)
    return release


def _read_warehouse(study: Study) -> dict[str, pa.Table]:
    with connect(study.warehouse) as connection:
        results = {
            name: f"from results.{name} order by all"
            for name in table_sizes(connection)
            if "__dbt_" not in name
        }
        return {
            name: connection.sql(sql).to_arrow_table() for name, sql in (results | _QUALITY).items()
        }


def _write_tables(connection: duckdb.DuckDBPyConnection, tables: dict[str, pa.Table]) -> None:
    # DuckDB names this database `results` after its file, and would find a schema of that name
    # ambiguous. So the tables go in its main schema, where `results.positivity` finds them.
    connection.execute("create schema quality")
    for name, table in tables.items():
        connection.from_arrow(table).create(f"quality.{name}" if name in _QUALITY else name)


def _hash(tables: dict[str, pa.Table]) -> str:
    """Of the results to seven digits. A delivery that was merely sent again does not change it."""
    digest = hashlib.sha256()
    for name in sorted(tables.keys() - _QUALITY.keys()):
        table = tables[name].drop_columns(_INCIDENTAL.get(name, []))
        columns: list[Any] = [
            (column.cast(pa.float32()) if column.type == pa.float64() else column).to_pylist()
            for column in table.columns
        ]
        digest.update(json.dumps([name, table.column_names, columns], default=str).encode())
    return digest.hexdigest()
