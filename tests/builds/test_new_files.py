"""Only what has changed is read and staged again, and the tables are as a first build's."""

import os
import shutil
from datetime import date

import duckdb
import pytest

from episurvey.inputs import load
from episurvey.study import Study
from episurvey.warehouse import dbt
from tests.support.built import build_directly
from tests.support.studies import write_study

RAW = "select * exclude (load_id) from raw.visits order by all"
STAGED = "select * exclude (load_id) from staging.stg_visits order by all"


def day(number, result="negative"):
    rows = [f"P{i},{number}/05/2020,{30 + i + number},London,{result}\n" for i in range(3)]
    return "participant_id,visit_date,age,region,result\n" + "".join(rows)


def rows(folder, sql):
    with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as connection:
        return connection.sql(sql).fetchall()


def afresh(folder, sql, **options):
    copy = folder.with_name("afresh")
    shutil.rmtree(copy, ignore_errors=True)
    shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("warehouse.*", ".episurvey"))
    build_directly(copy, ["stg_visits"] if sql == STAGED else [], **options).connection.close()
    return rows(copy, sql)


@pytest.fixture
def folder(tmp_path):
    return write_study(tmp_path / "study", visits={"b.csv": day(13), "d.csv": day(15)})


def test_only_new_and_changed_files_are_read(folder, monkeypatch):
    visits, read_files, read = folder / "inputs" / "visits", load.read_files, []

    def noting(files, *rest):
        read.extend(file.name.removeprefix("visits/") for file in files)
        return read_files(files, *rest)

    def loaded(**options):
        read.clear()
        build_directly(folder, [], **options).connection.close()
        names = list(read)
        assert rows(folder, RAW) == afresh(folder, RAW)
        return names

    monkeypatch.setattr(load, "read_files", noting)
    assert loaded() == ["b.csv", "d.csv"]
    assert loaded() == loaded(as_of=date(2020, 5, 14)) == []
    (visits / "c.csv").write_text(day(14))
    assert loaded() == ["c.csv"]
    before = (visits / "b.csv").stat()
    (visits / "b.csv").write_text(day(13, "positive"))  # of the same size, and then the same date
    os.utime(visits / "b.csv", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert loaded() == ["b.csv"]
    shutil.copy(visits / "d.csv", visits / "a.csv")
    assert loaded() == ["a.csv", "d.csv"]  # the second is now a repeat of the first
    (visits / "a.csv").write_bytes(b"\0")
    assert loaded() == ["a.csv", "d.csv"]
    assert loaded() == ["a.csv"]  # what could not be read is tried again
    (visits / "a.csv").unlink()
    assert loaded() == []
    (folder / "study.yml").write_text("inputs: {visits: {constants: {sex: male}}}")
    assert loaded() == ["b.csv", "c.csv", "d.csv"]
    monkeypatch.setattr(load, "_code_version", lambda: "another")
    assert loaded() == ["b.csv", "c.csv", "d.csv"]


def test_dbt_stages_only_those_and_mends_what_a_partial_run_left(folder):
    visits, sql = folder / "inputs" / "visits", "from staging.stg_visits where file like '%b.csv'"

    def stage(selection, **options):
        dbt.build(Study(folder), ["--select", selection], lambda _: None, **options)

    stage("+stg_visits")
    with duckdb.connect(folder / "warehouse.duckdb") as connection:
        connection.execute("update staging.stg_visits set visit_id = 'kept' where file_number = 0")
    (visits / "c.csv").write_text(day(14))
    stage("stg_visits")  # its values have not been parsed, so it cannot be typed rightly
    (visits / "d.csv").write_text(day(15, "positive"))
    stage("+stg_visits")
    assert len(rows(folder, f"{sql} and visit_id = 'kept'")) == 3
    assert rows(folder, STAGED)[3:] == afresh(folder, STAGED)[3:]
    stage("+stg_visits", as_of=date(2020, 5, 13))
    assert rows(folder, STAGED) == afresh(folder, STAGED, as_of=date(2020, 5, 13))
