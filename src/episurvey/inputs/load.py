"""Keeping the schema `raw`, which holds dbt's sources, in step with a study's files.

Only files that are new or have changed are read. A file's rows carry a `load_id`, which changes
whenever they must be staged again, and `raw.files` lists the current ones.
"""

import hashlib
import itertools
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from datetime import date
from functools import cache
from importlib import metadata
from pathlib import Path

from duckdb import DuckDBPyConnection

from episurvey.catalogue import Input, catalogue
from episurvey.context import announce
from episurvey.graph import nodes
from episurvey.inputs.read import InputFile, input_files, raw_schema, read_files
from episurvey.inputs.setting_tables import load_settings_tables
from episurvey.paths import PROJECT
from episurvey.settings import InputSettings, Settings
from episurvey.study import Study

_FILES = """
    create table raw.files (
        input varchar, load_id bigint, file_number integer, as_of date, state varchar
    )
"""


def load_study(
    connection: DuckDBPyConnection,
    study: Study,
    settings: Settings,
    as_of: date | None,
    absent: Collection[str],
) -> None:
    """`absent` names the sources that will not be built, whose earlier tables have to go."""
    connection.begin()
    _start_afresh_if_outdated(connection, settings)
    load_settings_tables(connection, study, settings, as_of)
    connection.commit()
    load_ids, say_once = itertools.count(time.time_ns()), cache(announce)
    for name, spec in catalogue().items():
        connection.begin()
        lost_a_file = _load_input(
            connection,
            study,
            settings.input_spec(name),
            settings.input(name),
            as_of,
            load_ids,
            say_once,
        )
        if lost_a_file and spec.source in absent:
            _drop_working_tables(connection, spec.source)
        connection.commit()


def _start_afresh_if_outdated(connection: DuckDBPyConnection, settings: Settings) -> None:
    """Drops all raw and staged rows if the code or the declared columns have changed."""
    version = hashlib.sha256(repr((_code_version(), settings.declared())).encode()).hexdigest()
    sql = "select comment from duckdb_tables() where schema_name = 'raw' and table_name = 'files'"
    if connection.sql(sql).fetchall() == [(version,)]:
        return
    connection.execute("drop schema if exists staging cascade; drop schema if exists raw cascade")
    connection.execute(f"create schema raw; {_FILES}")
    connection.execute(f"comment on table raw.files is '{version}'")
    for name in catalogue():
        empty = connection.from_arrow(raw_schema(settings.input_spec(name)).empty_table())
        empty.select("0::bigint as load_id, *").create(f"raw.{name}")


def _load_input(
    connection: DuckDBPyConnection,
    study: Study,
    spec: Input,
    settings: InputSettings,
    as_of: date | None,
    load_ids: Iterator[int],
    say: Callable[[str], None],
) -> bool:
    """Brings one input's raw rows up to date. Gives whether an earlier file changed or went."""
    name = spec.name
    sql = "select state, load_id, file_number, as_of from raw.files where input = ?"
    stored = {state: entry for state, *entry in connection.execute(sql, [name]).fetchall()}
    files = {_state(file, settings): file for file in input_files(study.inputs, name, settings)}
    gone = [load_id for state, (load_id, *_) in stored.items() if state not in files]
    if gone:
        for table in (name, "files"):
            connection.execute(f"delete from raw.{table} where list_contains(?, load_id)", [gone])
    for state, file in files.items():
        if state not in stored:
            say("Reading the inputs")
            load_id = next(load_ids)
            if not _insert_rows(connection, spec, settings, file, load_id):
                state = f"unreadable {load_id}"  # the fault may pass, so the file is tried again
            entry = [name, load_id, file.number, as_of, state]
            connection.execute("insert into raw.files values (?, ?, ?, ?, ?)", entry)
        elif stored[state][1:] != [file.number, as_of]:
            # The file is the same, but its rows must be staged again under a new load_id.
            change = [next(load_ids), file.number, stored[state][0]]
            sql = "update raw.{} set load_id = $1, file_number = $2{} where load_id = $3"
            connection.execute(sql.format(name, ""), change)
            connection.execute(sql.format("files", ", as_of = $4"), [*change, as_of])
    return bool(gone)


def _insert_rows(
    connection: DuckDBPyConnection,
    spec: Input,
    settings: InputSettings,
    file: InputFile,
    load_id: int,
) -> bool:
    """Gives whether the file could be read."""
    rows = connection.from_arrow(read_files([file], spec, settings))
    rows.select(f"{load_id}, *").insert_into(f"raw.{spec.name}")
    sql = f"from raw.{spec.name} where load_id = ? and row_number is null and fault is not null"
    return not connection.execute(sql, [load_id]).fetchall()


def _state(file: InputFile, settings: InputSettings) -> str:
    """A hash of all that the file's raw rows depend on. It is taken before the file is read."""
    parts: list[object] = [file.name, file.twin, settings.model_dump_json()]
    with suppress(OSError):
        for path in (path for part in file.parts for path in part.values()):
            stat = path.stat()
            parts += [path, stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns]
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()


def _drop_working_tables(connection: DuckDBPyConnection, source: str) -> None:
    """Drops a source's working tables, which can hold people's rows.

    Its results stay until the other inputs have passed the gate.
    """
    sql = "select table_schema, table_name, table_type from information_schema.tables"
    for schema, table, kind in connection.sql(sql).fetchall():
        node = nodes().get(table)
        if node and (node.source, node.schema) == (source, schema) and schema != "results":
            connection.execute(f"drop {kind.removeprefix('BASE ')} {schema}.{table}")


@cache
def _code_version() -> str:
    paths = [*Path(__file__).parent.glob("*.py"), *PROJECT.glob("seeds/*.csv")]
    paths += [
        path for folder in ("models/staging", "macros") for path in (PROJECT / folder).rglob("*.*")
    ]
    versions = " ".join(map(metadata.version, ("duckdb", "fastexcel", "pyarrow")))
    code = b"".join(path.read_bytes() for path in sorted(paths))
    return hashlib.sha256(code + versions.encode()).hexdigest()
