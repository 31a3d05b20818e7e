"""Running dbt on a study, as a subprocess: in-process it would keep the database locked."""

import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from typing import Any

from episurvey.errors import EpisurveyError, UsageError
from episurvey.paths import PROJECT
from episurvey.settings import load_settings
from episurvey.study import Study
from episurvey.warehouse.connection import connect

_DBT = [sys.executable, "-P", "-c", "from dbt.cli.main import cli; cli(prog_name='dbt')"]
_STAGES = {
    "raw": "Reading the inputs",
    "staging": "Typing and checking the rows",
    "intermediate": "Building the tables to fit",
}
GATE = "input_gate"


class BlockedInputError(EpisurveyError):
    """The inputs failed a check. `quality.findings` says which."""


def environment(study: Study) -> dict[str, str]:
    """Settings meant for the user's other dbt projects are left behind."""
    return {
        **{name: value for name, value in os.environ.items() if not name.startswith("DBT_")},
        "EPISURVEY_STUDY": str(study.folder),
        "DBT_PROJECT_DIR": str(PROJECT),
        "DBT_PROFILES_DIR": str(PROJECT / "profiles"),
        "DBT_TARGET_PATH": str(study.scratch / "target"),
        "DBT_LOG_PATH": str(study.scratch / "logs"),
        "DO_NOT_TRACK": "1",
    }


def build(study: Study, select: Sequence[str], progress: Callable[[str], None]) -> set[str]:
    """`dbt build` less the unit tests, which do not depend on the study. Gives the nodes built."""
    load_settings(study.settings_file)
    if study.warehouse.exists():
        connect(study.warehouse, read_only=False).close()
    arguments = ["build", "--exclude-resource-type", "unit_test", "--log-format", "json"]
    arguments += ["--no-use-colors", *(f"--select={each}" for each in select)]
    log = _Log(progress)
    with subprocess.Popen(
        [*_DBT, *arguments],
        env=environment(study),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        try:
            for line in process.stdout or ():
                log.read(line)
        except BaseException:
            process.kill()
            raise
    if GATE in log.failed:
        raise BlockedInputError("The inputs need mending first. The results are as they were.")
    if process.returncode:
        details = "\n".join(log.errors or log.other_lines[-20:])
        raise EpisurveyError(
            f"The build failed (status {process.returncode}).\n{details}\n"
            f"The full log is {study.scratch / 'logs' / 'dbt.log'}"
        )
    if not log.built:
        raise UsageError(f"--select {' '.join(select)} matches no model. Try +positivity.")
    return log.built


class _Log:
    """Boils dbt's JSON events down to progress lines and errors."""

    def __init__(self, progress: Callable[[str], None]) -> None:
        self._progress = progress
        self._stages = dict(_STAGES)
        self.built: set[str] = set()
        self.failed: set[str] = set()
        self.errors: list[str] = []
        self.other_lines: list[str] = []

    def read(self, line: str) -> None:
        try:
            event = json.loads(line)
            info, node = event["info"], event["data"].get("node_info", {})
        except (ValueError, KeyError, TypeError):
            self.other_lines.append(line.rstrip())
            return
        if info["name"] == "Note":
            self._progress(info["msg"])
        elif info["name"] in ("RunResultError", "RunResultFailure", "MainEncounteredError"):
            self.errors.append(info["msg"])
        elif node.get("resource_type") in ("model", "seed", "test"):
            self._node(node)

    def _node(self, node: dict[str, Any]) -> None:
        status = node["node_status"]
        schema = node.get("node_relation", {}).get("schema")
        if status == "started" and schema in self._stages and not self.failed:
            self._progress(self._stages.pop(schema))
        elif status in ("success", "pass"):
            self.built.add(node["node_name"])
        elif status in ("error", "fail"):
            self.failed.add(node["node_name"])
