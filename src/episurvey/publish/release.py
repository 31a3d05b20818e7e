"""Making a release from the warehouse."""

import hashlib
import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import UTC, datetime
from typing import Any

import duckdb
import pyarrow as pa

from episurvey import __version__
from episurvey.errors import DiskFullError, EpisurveyError
from episurvey.publish.dictionary import read_dictionary
from episurvey.publish.history import History, Release
from episurvey.publish.previous import as_published
from episurvey.publish.revisions import write_releases, write_revisions
from episurvey.publish.spreadsheets import table_sizes, write_csvs, write_readme, write_workbook
from episurvey.publish.team import team_tables
from episurvey.report.page import write_report
from episurvey.settings import Settings
from episurvey.study import Study
from episurvey.warehouse.connection import connect, literal
from episurvey.warehouse.faults import explain, full_disk
from episurvey.warehouse.released import DATABASE, original

# They differ between two builds of the same data.
_INCIDENTAL = {"fit_diagnostics": ["seconds", "reused", "folder"], "study": ["as_of"]}
# Analysts' R, BI tools and editors bring their own DuckDB, which is often years old.
_OLDEST_STORAGE = {"storage_compatibility_version": "v0.10.2"}

Tables = dict[str, pa.Table]


def publish(study: Study, settings: Settings, input_hashes: dict[str, str]) -> Release | None:
    """The new release, or None where the results are those already published."""
    history = History(study)
    earlier = history.releases()
    nodes = json.loads((study.scratch / "target" / "manifest.json").read_bytes())["nodes"]
    published, dictionary = _read_published(study), read_dictionary(nodes)
    tables = dict(published["results"])
    for name, (table, entry) in team_tables(nodes, published).items():
        tables[name], dictionary[name] = table, entry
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
    previous = history.folder(earlier[-1].release) / "published" if earlier else None
    with history.staging() as staged, _explaining_faults(study):
        folder = staged / "published"
        database = original(folder)
        database.parent.mkdir()
        with connect(database, read_only=False, config=_OLDEST_STORAGE) as connection:
            _write_tables(connection, tables, published["quality"])
            write_releases(connection, [*earlier, release])
            with as_published(previous) if previous else nullcontext() as before:
                if before:
                    connection.execute(f"attach {literal(str(before))} as previous (read_only)")
                write_revisions(connection, dictionary, release.release, settings.publish.min_count)
                connection.execute("detach database if exists previous; checkpoint")
            for name in table_sizes(connection).keys() & dictionary.keys():
                connection.execute(
                    f"comment on table results.{name} is {literal(dictionary[name].description)}"
                )
            write_csvs(connection, folder / "csv")
            write_workbook(
                connection, dictionary, settings.publish.min_count, folder / "results.xlsx"
            )
            connection.execute("checkpoint")
        shutil.copyfile(database, folder / DATABASE)
        write_readme(folder)
        write_report(folder, study.map_file(settings.report.map))
        if study.settings_file.exists():
            shutil.copyfile(study.settings_file, staged / "study.yml")
        history.commit(staged, release)
    return release


@contextmanager
def _explaining_faults(study: Study) -> Iterator[None]:
    """Explains a failed write. It must run before the unfinished release is cleared from disk."""
    try:
        yield
    except (DiskFullError, OSError, duckdb.OperationalError, duckdb.FatalException) as error:
        raise EpisurveyError(
            "The release could not be written, so the last one stands. "
            f"{full_disk(study.folder) or explain(error, study.folder) or error}"
        ) from None


def _read_published(study: Study) -> dict[str, Tables]:
    """The warehouse's published layer, by the schema in which a release has each table."""
    with connect(study.warehouse) as connection:
        schemas: dict[str, Tables] = {}
        for schema, name, relation in connection.table("published.release_contents").fetchall():
            table = connection.sql(f"from {relation} order by all").to_arrow_table()
            schemas.setdefault(schema, {})[name] = table
        return schemas


def _write_tables(connection: duckdb.DuckDBPyConnection, results: Tables, quality: Tables) -> None:
    # DuckDB names this database `results` after its file, and would find a schema of that name
    # ambiguous. So the tables go in its main schema, where `results.NAME` finds them.
    connection.execute("create schema quality")
    for schema, tables in (("main", results), ("quality", quality)):
        for name, table in tables.items():
            connection.from_arrow(table).create(f"{schema}.{name}")


def _hash(tables: Tables) -> str:
    """Of the results to seven digits. A delivery that was merely sent again does not change it."""
    digest = hashlib.sha256()
    for name in sorted(tables):
        table = tables[name].drop_columns(_INCIDENTAL.get(name, []))
        columns: list[Any] = [
            (column.cast(pa.float32()) if column.type == pa.float64() else column).to_pylist()
            for column in table.columns
        ]
        digest.update(json.dumps([name, table.column_names, columns], default=str).encode())
    return digest.hexdigest()
