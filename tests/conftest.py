import fcntl
import itertools
import json
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from episurvey.publish.release import publish
from episurvey.settings import Settings
from episurvey.study import Study
from tests.support.built import build_directly
from tests.support.studies import (
    DEMO_SETTINGS,
    POPULATION,
    counts,
    episurvey,
    revise,
    write_study,
)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")
os.environ["PREFECT_API_URL"] = ""  # or runs would go to the server in the developer's profile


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
def manifest(demo):
    return json.loads((demo / ".episurvey/target/manifest.json").read_text())


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """`build(settings, select=[models], NAME=input, ...)`; by default it stops at the gate."""
    root, numbers, studies = tmp_path_factory.mktemp("studies"), itertools.count(), []

    def run(settings=None, select=("input_gate",), folder=None, data_docs=False, **inputs):
        folder = write_study(folder or root / str(next(numbers)), settings, **inputs)
        studies.append(build_directly(folder, select, data_docs=data_docs))
        return studies[-1]

    yield run
    for study in studies:
        study.connection.close()


@pytest.fixture(scope="session")
def released(demo, tmp_path_factory):
    """A study of counts, one of them rejected, with two releases. Do not change it."""
    table = counts(0.05, days=28)
    table.loc[0, "n_positive"] = -1
    folder = write_study(
        tmp_path_factory.mktemp("released"),
        {"swabs": {"analyses": ["main"]}, "quality": {"max_rejected_share": 0.05}},
        swab_counts=table.replace("North", "=Côte"),
        population=POPULATION.replace("North", "=Côte"),
    )
    build_directly(folder, ["release_contents"]).connection.close()
    (folder / ".episurvey/target").mkdir(parents=True)
    shutil.copy(demo / ".episurvey/target/manifest.json", folder / ".episurvey/target")
    publish(Study(folder), Settings(), {})
    revise(folder)
    publish(Study(folder), Settings(), {})
    return folder
