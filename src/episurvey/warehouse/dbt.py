"""Running dbt on a study, as a subprocess: in-process it would keep the database locked."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from episurvey.errors import EpisurveyError, UsageError
from episurvey.paths import PROJECT
from episurvey.study import Study
from episurvey.warehouse.connection import connect
from episurvey.warehouse.reuse import CheckedInputs, share_parsed_project
from episurvey.warehouse.validate import validated_settings

CHECK = ["--select", "+input_gate"]
AFTER_CHECK = ["--exclude", "+input_gate"]

_LAUNCH = [sys.executable, "-P", "-m", "episurvey.warehouse.launch"]
_STAGES = {
    "raw": "Reading the inputs",
    "staging": "Typing and checking the rows",
    "input_checks": "Checking the inputs' expectations",
    "result_checks": "Checking the results' expectations",
}
_PYTHON_FAULT = re.compile(r"^\s*(?:episurvey\.errors\.\w+|OSError|PermissionError): (.*)", re.M)

Say = Callable[[str], None]


class BlockedInputError(EpisurveyError):
    """The inputs failed a check. `quality.findings` says which."""


class BlockedResultError(EpisurveyError):
    """The results failed a check. `quality.expectations` says which."""


def _environment(study: Study, as_of: date | None = None) -> dict[str, str]:
    """Settings meant for the user's other dbt projects are left behind."""
    return {
        **{name: value for name, value in os.environ.items() if not name.startswith("DBT_")},
        "EPISURVEY_STUDY": ".",  # the same for every study, so that they can share one parse
        "EPISURVEY_AS_OF": str(as_of or ""),
        "DBT_PROJECT_DIR": str(PROJECT),
        "DBT_PROFILES_DIR": str(PROJECT / "profiles"),
        "DBT_TARGET_PATH": str(study.scratch / "target"),
        "DBT_LOG_PATH": str(study.scratch / "logs"),
        "DO_NOT_TRACK": "1",
    }


def run(study: Study, arguments: Sequence[str]) -> int:
    """Any dbt command, with dbt's own output and exit status."""
    with subprocess.Popen(
        [*_LAUNCH, *arguments], env=_environment(study), cwd=study.folder, stdin=subprocess.PIPE
    ) as process:
        return process.wait()


def build(
    study: Study,
    selection: Sequence[str],
    progress: Say,
    *,
    as_of: date | None = None,
    log_line: Say = lambda _: None,
) -> set[str]:
    """`dbt build` less the unit tests, which do not depend on the study. Gives the nodes built.

    `log_line` gets dbt's line for each node. Those hold no data, unlike its errors.
    """
    checked = CheckedInputs(study, validated_settings(study), as_of)
    reused = checked.are_current()
    if reused and list(selection) in ([], CHECK):
        progress("The inputs and settings are unchanged, so their tables are reused")
        if selection:
            return {"findings"}
        selection = AFTER_CHECK
    if study.warehouse.exists():
        connect(study.warehouse, read_only=False).close()
    arguments = ["build", "--exclude-resource-type", "unit_test", *selection]
    arguments += ["--log-format", "json", "--no-use-colors", "--log-level-file", "info"]
    log = _Log(progress, log_line)
    share_parsed_project(study)
    with subprocess.Popen(
        [*_LAUNCH, *arguments],
        env=_environment(study, as_of),
        cwd=study.folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        for line in process.stdout or ():
            log.read(line)
        process.wait()
    share_parsed_project(study)
    if "input_gate" in log.failed:
        raise BlockedInputError("The inputs need mending first. The results are as they were.")
    if "result_gate" in log.failed:
        raise BlockedResultError("The results failed a blocking expectation. Do not publish them.")
    if process.returncode:
        raise EpisurveyError(log.failure(study, process.returncode))
    if not log.built:
        raise UsageError(f"{' '.join(selection)} matches no model. Try --select +positivity.")
    if reused or list(selection) in ([], CHECK):
        checked.record()
        log.built.add("findings")
    return log.built


class _Log:
    """Boils dbt's JSON events down to progress lines and errors."""

    def __init__(self, progress: Say, log_line: Say) -> None:
        self._progress, self._log_line = progress, log_line
        self._stages = dict(_STAGES)
        self._errors: list[str] = []
        self._other_lines: list[str] = []
        self.built: set[str] = set()
        self.failed: set[str] = set()

    def read(self, line: str) -> None:
        try:
            event = json.loads(line)
            info, node = event["info"], event["data"].get("node_info", {})
        except (ValueError, KeyError, TypeError):
            self._other_lines.append(line.rstrip())
            return
        if info["name"] == "Note":
            self._progress(info["msg"])
        elif info["name"] in ("RunResultError", "RunResultFailure", "MainEncounteredError"):
            self._errors.append(info["msg"])
        elif node.get("resource_type") in ("model", "seed", "test"):
            self._node(node)
            if info["name"] in ("LogModelResult", "LogSeedResult", "LogTestResult"):
                self._log_line(info["msg"])

    def failure(self, study: Study, status: int) -> str:
        details = "\n".join(self._errors or self._other_lines[-20:])
        if known := _PYTHON_FAULT.findall(details):
            return str(known[-1])
        if "Out of Memory" in details:
            return "DuckDB ran out of memory. Raise compute.memory_limit in study.yml."
        if "No space left" in details:
            return f"The disk is full. Make room beside {study.folder}, and run this again."
        return (
            f"The build failed (status {status}).\n{details}\n"
            f"The log is in {study.scratch / 'logs'}"
        )

    def _node(self, node: dict[str, Any]) -> None:
        status = node["node_status"]
        stages = self._stages.keys() & {
            node["node_name"],
            node.get("node_relation", {}).get("schema"),
        }
        if status == "started" and stages and not self.failed:
            self._progress(self._stages.pop(stages.pop()))
        elif status in ("success", "pass"):
            self.built.add(node["node_name"])
        elif status in ("error", "fail"):
            self.failed.add(node["node_name"])
