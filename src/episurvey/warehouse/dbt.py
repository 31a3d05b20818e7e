"""Running dbt on a study, as a subprocess: in-process it would keep the database locked."""

import os
import subprocess
import sys
from collections.abc import Sequence
from datetime import date

from episurvey.errors import EpisurveyError, UsageError
from episurvey.graph import nodes
from episurvey.paths import PROJECT
from episurvey.settings import Settings
from episurvey.study import Study
from episurvey.warehouse.absent import absent_sources, words_in
from episurvey.warehouse.connection import connect
from episurvey.warehouse.dbt_log import BuildLog, Say
from episurvey.warehouse.reuse import CheckedInputs, share_parsed_project
from episurvey.warehouse.team import link_team, packages, team_sql
from episurvey.warehouse.validate import validated_settings

CHECK = ["--select", "+input_gate"]
AFTER_CHECK = ["--exclude", "+input_gate"]

_LAUNCH = [sys.executable, "-P", "-m", "episurvey.warehouse.launch"]


class BlockedInputError(EpisurveyError):
    """The inputs failed a check. `quality.findings` says which."""

    def __str__(self) -> str:
        return "The inputs need mending first. The results are as they were."


class BlockedResultError(EpisurveyError):
    """The results failed a check. `quality.expectations` says which."""

    def __str__(self) -> str:
        return "The results failed a blocking expectation. Do not publish them."


GATES = {"input_gate": BlockedInputError, "result_gate": BlockedResultError}


def _environment(study: Study, as_of: date | None = None) -> dict[str, str]:
    """Settings meant for the user's other dbt projects are left behind."""
    return {
        **{name: value for name, value in os.environ.items() if not name.startswith("DBT_")},
        "EPISURVEY_STUDY": ".",  # the same for every study, so that they can share one parse
        "EPISURVEY_PACKAGES": str(packages(study)) if study.models.is_dir() else "",
        "EPISURVEY_PARENT": str(os.getpid()),
        "EPISURVEY_AS_OF": str(as_of or ""),
        "DBT_PROJECT_DIR": str(PROJECT),
        "DBT_PROFILES_DIR": str(PROJECT / "profiles"),
        "DBT_TARGET_PATH": str(study.scratch / "target"),
        "DBT_LOG_PATH": str(study.scratch / "logs"),
        "DO_NOT_TRACK": "1",
    }


def run(study: Study, arguments: Sequence[str]) -> int:
    """Any dbt command, with dbt's own output and exit status."""
    link_team(study)
    with subprocess.Popen(
        [*_LAUNCH, *arguments], env=_environment(study), cwd=study.folder, stdin=subprocess.DEVNULL
    ) as process:
        return process.wait()


def build(
    study: Study,
    selection: Sequence[str],
    progress: Say,
    *,
    as_of: date | None = None,
    to_publish: bool = False,
    log_line: Say = lambda _: None,
) -> set[str]:
    """`dbt build` less the unit tests, which do not depend on the study. Gives the nodes built.

    The published layer is built only `to_publish`, or where the selection or a model asks for it.
    `log_line` gets dbt's line for each node. Those hold no data, unlike its errors.
    """
    settings = validated_settings(study)
    checked = CheckedInputs(study, settings, as_of)
    reused = checked.are_current()
    if reused and list(selection) in ([], CHECK):
        progress("The inputs and settings are unchanged, so their tables are reused")
        if selection:
            return {"findings"}
        selection = AFTER_CHECK
    _claim_warehouse(study)
    link_team(study)
    arguments = ["build", "--exclude-resource-type", "unit_test", *selection]
    arguments += [
        f"--exclude={selector}" for selector in _unneeded(study, settings, selection, to_publish)
    ]
    arguments += ["--log-format", "json", "--no-use-colors"]
    arguments += ["--log-format-file", "text", "--log-level-file", "info"]
    log = BuildLog(progress, log_line)
    share_parsed_project(study)
    with subprocess.Popen(
        [*_LAUNCH, *arguments],
        env=_environment(study, as_of) | {"EPISURVEY_EXPLAIN": "1"},
        cwd=study.folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        for line in process.stdout or ():
            log.read(line)
        process.wait()
    share_parsed_project(study)
    # A gate that failed for want of disk or memory has given no verdict.
    for gate in GATES.keys() & (log.failed - log.faults.keys()):
        raise GATES[gate]()
    if process.returncode:
        if not log.built:
            _claim_warehouse(study)  # another program may have opened it as dbt started
        raise EpisurveyError(log.failure(study, process.returncode))
    if not log.built:
        raise UsageError(f"{' '.join(selection)} matches no model. Try --select +positivity.")
    if reused or list(selection) in ([], CHECK):
        checked.record()
        log.built.add("findings")
    return log.built


def _unneeded(
    study: Study, settings: Settings, selection: Sequence[str], to_publish: bool
) -> list[str]:
    """Selectors for the nodes that need not run. Whatever the user named is left in.

    They name whole folders, since each selector costs dbt time.
    """
    named, graph = words_in(selection), nodes().values()
    asked = {node.source for node in graph if {node.name, node.source} & named}
    absent = set(absent_sources(study, settings)) - asked
    named |= words_in(team_sql(study))
    layer = [node.name for node in graph if node.schema == "published"]
    is_wanted = to_publish or "published" in words_in(selection) or named.intersection(layer)
    idle = {node.folder for node in graph if node.source in absent and node.name not in layer}
    return sorted(idle if is_wanted else {*idle, "episurvey.published"})


def _claim_warehouse(study: Study) -> None:
    """Raises where dbt could not write to it."""
    if study.warehouse.exists():
        connect(study.warehouse, read_only=False).close()
