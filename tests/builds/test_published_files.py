"""What analysts' own tools do with a release, and to it."""

import shutil
import subprocess
import sys
from contextlib import contextmanager

import duckdb
import openpyxl
import pytest

from episurvey import load_fit
from episurvey.publish.release import publish
from episurvey.settings import Settings
from episurvey.study import Study
from tests.support.studies import FIXTURES, episurvey, revise

ANALYST = """
import duckdb, sys
connection = duckdb.connect(sys.argv[1])
connection.execute(sys.argv[2])
print("ready", flush=True)
sys.stdin.read()
"""
MEDDLING = """
    update positivity set estimate = 9, region = 'Mine';
    drop table growth;
    insert into revisions (release, table_name, estimate) values (1, 'mine', 9);
    create table mine as select 9 as estimate;
    checkpoint;
    delete from incidence
"""
REVISIONS = "from results.revisions order by all"


@contextmanager
def analyst(folder, sql):
    command = [sys.executable, "-c", ANALYST, folder / "published" / "results.duckdb", sql]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"ready\n"
        yield


def next_revisions(folder):
    assert publish(Study(folder), Settings(), {})
    path = (folder / "published" / "results.duckdb").resolve()
    with duckdb.connect(path, read_only=True) as connection:
        return connection.sql(REVISIONS).fetchall()


def copied(folder, to):
    return shutil.copytree(folder, to, symlinks=True)


def test_the_database_has_the_oldest_storage_version(released):
    path = released / "published" / "results.duckdb"
    with path.open("rb") as file:
        header = file.read(20)
    # 64 is what DuckDB 1.0 writes, and the highest that 1.0 and 1.1 read.
    assert (header[8:12], int.from_bytes(header[12:], "little")) == (b"DUCK", 64)
    with duckdb.connect(path.resolve(), read_only=True) as connection:
        tags = connection.sql("select tags from duckdb_databases() where not internal").fetchall()
    assert tags == [({"storage_version": "v1.0.0+"},)]


@pytest.fixture(scope="module")
def revised(released, tmp_path_factory):
    """A study with something new to publish, and the revisions that it gives when left alone."""
    root = tmp_path_factory.mktemp("revised")
    revise(copied(released, root / "study"))
    expected = next_revisions(copied(root / "study", root / "alone"))
    assert {row[:2] for row in expected} >= {(2, "positivity"), (3, "positivity"), (3, "growth")}
    return root / "study", expected


def test_an_analyst_who_writes_to_the_database_blocks_and_changes_nothing(revised, tmp_path):
    folder, sql = copied(revised[0], tmp_path / "study"), "from results.positivity order by all"
    before = episurvey("query", folder, sql).stdout, (folder / "published/report.html").read_text()
    with analyst(folder, MEDDLING):
        assert episurvey("query", folder, sql).stdout == before[0]
        episurvey("report", folder)
        assert (folder / "published" / "report.html").read_text() == before[1]
        assert len(load_fit(folder).positivity) == 28 * 5
        assert next_revisions(folder) == revised[1]


def test_nor_where_the_release_kept_no_original(revised, tmp_path):
    folder = copied(revised[0], tmp_path / "study")
    shutil.rmtree(folder / "releases" / "0002" / "original", ignore_errors=True)
    # And Excel has saved one of its CSV files, so there the database is the one to believe.
    saved = folder / "published" / "csv" / "incidence.csv"
    saved.write_bytes(b"\xef\xbb\xbf" + saved.read_bytes().replace(b"40+", b"40"))
    saved = folder / "published" / "csv" / "reproduction_number.csv"
    saved.write_bytes(saved.read_bytes().replace("ô".encode(), "ô".encode("cp1252")))
    with analyst(folder, MEDDLING):
        assert next_revisions(folder) == revised[1]


def test_a_stored_release_of_format_1_is_read_and_built_upon_while_open(released, tmp_path):
    ignored = shutil.ignore_patterns("releases", "published")
    folder = shutil.copytree(released, tmp_path / "study", ignore=ignored)
    shutil.unpack_archive(FIXTURES / "format_1.tar.xz", folder, filter="data")
    sql = "select estimate from results.positivity where region = age_group order by date"
    with analyst(folder, "select 1"):
        first = episurvey("query", folder, sql, "--format", "csv").stdout.split()[1:]
        revisions = next_revisions(folder)
    national = [row for row in revisions if row[1] == "positivity" and row[5] == row[6]]
    assert len(first) == 10
    assert [row[8] for row in national] == list(map(float, first))


def test_people_in_excel_are_told_what_to_open_and_the_csv_files_stay_plain(released):
    published = released / "published"
    advice = (published / "README.txt").read_text(encoding="ascii")
    assert "In Excel, open results.xlsx" in advice
    assert [path.name for path in published.iterdir() if path.name not in advice] == ["README.txt"]
    assert {path.suffix for path in (published / "csv").iterdir()} == {".csv"}
    content = (published / "csv" / "observed_weekly.csv").read_bytes()
    assert content.startswith(b"week_start,") and ",'=Côte,0-39,".encode() in content
    book = openpyxl.load_workbook(published / "results.xlsx", read_only=True)
    assert ("=Côte", "0-39") in [row[1:3] for row in book["observed_weekly"].values]
    assert any("README.txt" in str(row[0]) for row in book["Notes"].values if row)
