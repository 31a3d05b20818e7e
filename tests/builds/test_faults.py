"""Locked and damaged files, and full disks."""

import json
import shutil
import subprocess
import sys

import duckdb
import pytest

from episurvey import load_fit
from episurvey.errors import BusyError, EpisurveyError
from episurvey.study import Study
from episurvey.warehouse.connection import connect
from episurvey.warehouse.dbt_log import BuildLog
from tests.support.mounts import on_a_small_disk
from tests.support.studies import episurvey, revise

HOLDER = """
import fcntl, sys
file = open(sys.argv[1], "r+b")
fcntl.lockf(file, getattr(fcntl, sys.argv[2]))
print(flush=True)
sys.stdin.read()
"""


def test_a_damaged_file_is_not_taken_for_a_locked_one_by_its_name(tmp_path):
    path = tmp_path / "lockdown" / "warehouse.duckdb"
    path.parent.mkdir()
    path.write_bytes(b"x" * 20_000)
    with pytest.raises(EpisurveyError, match="delete it and build again") as raised:
        connect(path)
    assert not isinstance(raised.value, BusyError)


def test_a_damaged_release_is_never_to_be_deleted(tmp_path):
    (tmp_path / "results.duckdb").write_bytes(b"x" * 20_000)
    with pytest.raises(EpisurveyError, match="restore its release from a backup"):
        connect(tmp_path / "results.duckdb")


@pytest.mark.parametrize(("lock", "is_damaged"), [("LOCK_EX", False), ("LOCK_SH", True)])
def test_a_file_that_another_program_holds_is_busy(tmp_path, lock, is_damaged):
    path = tmp_path / "warehouse.duckdb"
    path.write_bytes(b"x" * 20_000) if is_damaged else duckdb.connect(path).close()
    command = [sys.executable, "-c", HOLDER, path, lock]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        with pytest.raises(BusyError, match="close the program that has it open"):
            connect(path)


def test_a_notebook_with_the_warehouse_open_is_told_to_close_it(released, tmp_path):
    folder = shutil.copytree(released, tmp_path / "study", symlinks=True)
    with duckdb.connect(folder / "warehouse.duckdb"), pytest.raises(BusyError) as raised:
        load_fit(folder)
    assert "Close that connection" in str(raised.value)
    assert "delete" not in str(raised.value)


@pytest.mark.parametrize("quoted", ["No space left", "Out of Memory", "\nOSError: a name"])
def test_a_failed_build_is_not_classed_by_words_in_its_error(tmp_path, quoted):
    log, message = BuildLog(print, print), f"Could not convert '{quoted}' to a number"
    log.read(json.dumps({"info": {"name": "RunResultError", "msg": message}, "data": {}}))
    assert log.failure(Study(tmp_path), 1).startswith(f"The build failed (status 1).\n{message}")


def test_a_python_models_fault_reaches_the_user_as_its_own_message(released, tmp_path):
    ignored = shutil.ignore_patterns("fits", "releases", "published")
    folder = shutil.copytree(released, tmp_path / "study", ignore=ignored)
    error = episurvey("build", folder, "--select", "swab_estimates", status=1).stderr
    assert error.startswith("Error: The fit in ")
    assert error.count("\n") == 1


STATE = """
import json
def state():
    files = [path for path in (folder / "releases").rglob("*") if path.is_file()]
    return (folder / "published").readlink(), {path: path.read_bytes() for path in files}
before = state()
"""
PUBLISH = """
from episurvey.errors import EpisurveyError
from episurvey.publish.release import publish
from episurvey.settings import Settings
from episurvey.study import Study

# Each file in the order of writing, so that the disk fills halfway through each in turn.
last, room = folder / "releases" / "0002", [0]
for pattern in ("original/*", "*/csv/*", "*/*.xlsx", "published/*.duckdb", "*/*.html"):
    room.append(room[-1] + sum(path.stat().st_blocks * 512 for path in last.glob(pattern)))
outcomes = []
for free in [0, *((start + end) // 2 for start, end in zip(room, room[1:]))]:
    leave(free)
    try:
        outcome = publish(Study(folder), Settings(), {}).release
    except EpisurveyError as error:
        outcome = str(error)
    outcomes.append([outcome, state() == before])
leave(2**27)
print(json.dumps([outcomes, publish(Study(folder), Settings(), {}).release]))
"""


def test_a_disk_that_fills_during_publication_leaves_the_last_release(released, tmp_path):
    folder = shutil.copytree(released, tmp_path / "study", symlinks=True)
    revise(folder)
    (tmp_path / "disk").mkdir()
    outcomes, then = json.loads(on_a_small_disk(folder, tmp_path / "disk", STATE + PUBLISH))
    assert len(outcomes) == 6
    for message, is_unchanged in outcomes:
        assert "so the last one stands. The disk is full. Make room beside" in message
        assert is_unchanged
    assert then == 3


BUILD = """
(folder / "warehouse.duckdb").unlink()
leave({free})
command = [sys.executable, "-m", "episurvey"]
done = subprocess.run([*command, "build", folder], capture_output=True, text=True)
sql = "select max(release) as n from results.releases"
query = [*command, "query", folder, sql, "--format=csv"]
read = subprocess.run(query, capture_output=True, text=True)
print(json.dumps([done.returncode, done.stdout, done.stderr, state() == before, read.stdout]))
"""


@pytest.mark.parametrize(("free", "reached"), [(0, ""), (9 * 2**20, "Reading the inputs")])
def test_a_disk_that_fills_during_a_build_is_named(released, tmp_path, free, reached):
    script = STATE + BUILD.format(free=free)
    status, printed, error, is_unchanged, read = json.loads(
        on_a_small_disk(released, tmp_path, script)
    )
    assert reached in printed
    assert (status, error.count("\n")) == (1, 1)
    assert error.startswith("Error: The disk is full. Make room beside")
    assert is_unchanged
    assert read == "n\n2\n"
