"""Reading the JSON events that a dbt build prints."""

import json
from collections.abc import Callable
from typing import Any

from episurvey.study import Study
from episurvey.warehouse.faults import full_disk

# The progress line for the first node to start with this name, or in this schema.
_STAGES = {
    "staging": "Typing and checking the rows",
    "input_checks": "Checking the inputs' expectations",
    "result_checks": "Checking the results' expectations",
}

Say = Callable[[str], None]


class BuildLog:
    """Boils dbt's JSON events down to progress lines and errors."""

    def __init__(self, progress: Say, log_line: Say) -> None:
        self._progress, self._log_line = progress, log_line
        self._stages = dict(_STAGES)
        self._errors: list[str] = []
        self._other_lines: list[str] = []
        self.built: set[str] = set()
        self.failed: set[str] = set()
        self.faults: dict[str | None, str] = {}  # by node: what `launch` could explain

    def read(self, line: str) -> None:
        try:
            event = json.loads(line)
            info, node = event["info"], event["data"].get("node_info", {})
        except (ValueError, KeyError, TypeError):
            self._other_lines.append(line.rstrip())
            return
        if info["name"] == "Note":
            self._progress(info["msg"])
        elif info["name"] == "EpisurveyFault":
            self.faults.setdefault(node.get("node_name"), info["msg"])
        elif info["name"] in ("RunResultError", "RunResultFailure", "MainEncounteredError"):
            self._errors.append(info["msg"])
        elif node.get("resource_type") in ("model", "seed", "test"):
            self._node(node)
            if info["name"] in ("LogModelResult", "LogSeedResult", "LogTestResult"):
                self._log_line(info["msg"])

    def failure(self, study: Study, status: int) -> str:
        if known := next(iter(self.faults.values()), None) or full_disk(study.folder):
            return known
        details = "\n".join(self._errors or self._other_lines[-20:])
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
