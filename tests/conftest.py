import fcntl
import itertools
import os
import shutil

import duckdb
import pytest
from hypothesis import HealthCheck, settings

from tests.support.replay import Nodes, replay
from tests.support.studies import DEMO_SETTINGS, episurvey, write_study

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A small simulated study, built once by the real command for all workers. Do not change it."""
    base = tmp_path_factory.getbasetemp()
    root = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    folder = root / "a study's folder"
    with (root / "demo.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "printed.txt").exists():
            episurvey(
                "simulate",
                folder,
                "--swabs",
                60_000,
                "--serology-samples",
                2000,
                "--app-users",
                8000,
            )
            (folder / "study.yml").write_text(DEMO_SETTINGS)
            (folder / "printed.txt").write_text(episurvey("build", folder).stdout)
    return folder


@pytest.fixture
def demo_copy(demo, tmp_path):
    return shutil.copytree(demo, tmp_path / "copy")


@pytest.fixture(scope="session")
def nodes(demo, tmp_path_factory):
    nodes = Nodes(demo)
    nodes.seeds = tmp_path_factory.mktemp("seeds") / "seeds.duckdb"
    with duckdb.connect(demo / "warehouse.duckdb", read_only=True) as source:
        names = source.sql("select table_name from duckdb_tables() where schema_name = 'seeds'")
        tables = {
            name: source.table(f"seeds.{name}").to_arrow_table() for (name,) in names.fetchall()
        }
    with duckdb.connect(nodes.seeds) as target:
        for name, table in tables.items():
            target.from_arrow(table).create(name)
    return nodes


@pytest.fixture(scope="module")
def build(nodes, tmp_path_factory):
    """`build(settings, select=[models], NAME=input, ...)`; by default it stops at the gate."""
    root, numbers, studies = tmp_path_factory.mktemp("studies"), itertools.count(), []

    def run(settings=None, select=("input_gate",), folder=None, **inputs):
        folder = write_study(folder or root / str(next(numbers)), settings, **inputs)
        studies.append(replay(nodes, folder, select))
        return studies[-1]

    yield run
    for study in studies:
        study.connection.close()
