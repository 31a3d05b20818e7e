"""With the features taken away that Windows and network shares lack."""

import errno
import fcntl
import os
import shutil
import stat
import sys
from pathlib import Path

import duckdb
import pytest

from episurvey.errors import BusyError
from episurvey.publish.history import History
from episurvey.publish.release import publish
from episurvey.settings import Settings
from episurvey.study import Study
from episurvey.warehouse import connection
from episurvey.warehouse.released import open_release
from episurvey.warehouse.team import link_team, packages
from tests.support.studies import revise


@pytest.fixture
def study(released, tmp_path, monkeypatch):
    folder = shutil.copytree(released, tmp_path / "study", symlinks=True)

    def no_links(*_, **__):
        raise OSError(errno.EPERM, "no privilege")

    def fussy_fsync(descriptor):
        is_read_only = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY
        if is_read_only or stat.S_ISDIR(os.fstat(descriptor).st_mode):
            raise OSError(errno.EBADF, "bad descriptor")

    monkeypatch.setattr(Path, "symlink_to", no_links)
    monkeypatch.setattr(os, "fsync", fussy_fsync)
    return Study(folder)


def test_releases_go_on_with_no_links_and_no_flushing_of_folders(study):
    for number in (3, 4):
        revise(study.folder)
        assert publish(study, Settings(), {}).release == number
        (study.published / "results.duckdb").write_text("spoilt by an analyst")
        with open_release(study.published) as reader:
            assert reader.sql("select max(release) from results.releases").fetchall() == [(number,)]
    assert not study.published.is_symlink()
    assert sorted(path.name for path in study.releases.iterdir()) == [
        "0001",
        "0002",
        "0003",
        "0004",
    ]
    History(study).switch_to(2)
    assert len(History(study).releases()) == 2


def test_a_teams_models_are_copied_afresh(study):
    study.models.mkdir()
    for text in ("select 1", "select 2"):
        (study.models / "own.sql").write_text(text)
        link_team(study)
        assert (packages(study) / "team" / "models" / "own.sql").read_text() == text


def test_a_fresh_copy_of_a_teams_models_is_no_change(study):
    """dbt's plugin asks again after the command has copied them, and stops at a change."""
    (study.models / "more").mkdir(parents=True)
    (model := study.models / "more" / "weekly.sql").write_text("select 1")
    assert [link_team(study), link_team(study)] == [True, False]
    model.rename(model.with_name("daily.sql"))
    assert [link_team(study), link_team(study)] == [True, False]


def test_a_file_that_cannot_be_shared_is_said_to_be_in_use(tmp_path, monkeypatch):
    (path := tmp_path / "warehouse.duckdb").touch()

    def refuse(kind):
        def refused(*_, **__):
            raise kind("it is being used by another process")

        return refused

    monkeypatch.setitem(sys.modules, "fcntl", None)
    monkeypatch.setattr(duckdb, "connect", refuse(duckdb.IOException))
    monkeypatch.setattr(Path, "open", refuse(PermissionError))
    with pytest.raises(BusyError, match="is in use"):
        connection.connect(path)
