"""Reading a release's database, whatever analysts are doing with the published copy.

A plain `duckdb.connect(path)` locks a file against all other readers, and may write to it. So each
release keeps a second copy, `original/results.duckdb`, which is the one that episurvey reads.
"""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from duckdb import DuckDBPyConnection

from episurvey.errors import BusyError
from episurvey.study import Study
from episurvey.warehouse.connection import connect

DATABASE = "results.duckdb"  # DuckDB names the database `results` after it
RELEASE_NUMBER = ".release"  # the file that `published` has where it is a copy, and no link


def original(published: Path) -> Path:
    """Where the release with this folder of published files keeps its own copy, if it does."""
    release, marker = published.resolve().parent, published / RELEASE_NUMBER
    if marker.exists():
        release = Study(published.parent).releases / marker.read_text().zfill(4)
    return release / "original" / DATABASE


@contextmanager
def open_release(published: Path) -> Iterator[DuckDBPyConnection]:
    path = original(published) if original(published).exists() else published / DATABASE
    with ExitStack() as stack:
        try:
            connection = connect(path.resolve())
        except BusyError:
            connection = connect(stack.enter_context(snapshot(path)))
        yield stack.enter_context(connection)


@contextmanager
def snapshot(database: Path) -> Iterator[Path]:
    """A temporary copy, which no lock hinders. It lacks what is still in a writer's log."""
    with tempfile.TemporaryDirectory() as folder:
        yield shutil.copyfile(database, Path(folder) / DATABASE)
