"""The refresh: check the inputs, build, audit, and publish with the report.

The server may be another machine, so it gets no counts, no estimates and no text of an error.
"""

import re
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from datetime import date
from pathlib import Path
from typing import Any

from prefect import flow, get_run_logger, task
from prefect.artifacts import create_table_artifact
from prefect.cache_policies import NO_CACHE
from prefect.context import FlowRunContext

from episurvey.cli import summary
from episurvey.errors import BusyError
from episurvey.inputs.locate import input_hashes
from episurvey.orchestration.withheld import original, withholding
from episurvey.publish import audit as audits
from episurvey.publish import release as releases
from episurvey.publish.history import Release
from episurvey.study import Study
from episurvey.text import for_terminal
from episurvey.warehouse import dbt
from episurvey.warehouse.faults import explain
from episurvey.warehouse.validate import validated_settings

_LOCK_WAIT_HOURS = 2
# Stated, because a user's Prefect settings could otherwise send what is printed or returned.
_PRIVATE = {"log_prints": False, "persist_result": False}
_FAILING_ROWS = re.compile(r"\b(FAIL|WARN) \d+")


def _is_worth_retrying(_task: Any, _run: Any, state: Any) -> bool:
    """A locked warehouse may soon be free. Bad data or a failed fit would only fail again."""
    return isinstance(original(state.data), BusyError)


def step(function: Callable[..., Any]) -> Any:
    return task(
        withholding(function),
        retries=3,
        retry_delay_seconds=[5, 15, 60],
        retry_condition_fn=_is_worth_retrying,
        cache_policy=NO_CACHE,
        **_PRIVATE,
    )


def _run_dbt(
    study: Study, selection: list[str], as_of: date | None, say: Callable[[str], None]
) -> set[str]:
    """Progress goes to the terminal alone, since it says why a fit failed."""
    logger = get_run_logger()
    try:
        with summary.explaining_blocks(study):
            return dbt.build(
                study,
                selection,
                say,
                as_of=as_of,
                to_publish=True,
                log_line=lambda line: logger.info("%s", _FAILING_ROWS.sub(r"\1", line)),
            )
    except BusyError as error:
        say(str(error))
        raise


@step
def check(study: Study, as_of: date | None, say: Callable[[str], None]) -> set[str]:
    return _run_dbt(study, dbt.CHECK, as_of, say)


@step
def build(study: Study, as_of: date | None, say: Callable[[str], None]) -> set[str]:
    return _run_dbt(study, dbt.AFTER_CHECK, as_of, say)


@step
def audit(study: Study) -> None:
    audits.audit(study)


@step
def publish(study: Study, hashes: dict[str, str]) -> Release | None:
    """The report is written last, but before the switch, so that it is part of the release."""
    return releases.publish(study, validated_settings(study), hashes)


def _tell_of_failure(flow: Any, flow_run: Any, state: Any) -> None:
    """A scheduled run has no command to print its error."""
    if flow_run.deployment_id:
        error = original(state.result(raise_on_failure=False))
        known = explain(error, Path(flow_run.parameters.get("folder", "")))
        message = known or f"{type(error).__name__}: {error}"
        print(f"Error: {message}", file=sys.stderr, flush=True)


def _tell_of_crash(flow: Any, flow_run: Any, state: Any) -> None:
    if flow_run.deployment_id:
        print(
            f"Error: The scheduled refresh crashed. {for_terminal(state.message or '')} "
            "The last release stands, and the next run is on schedule.",
            file=sys.stderr,
            flush=True,
        )


def _lock(study: Study, say: Callable[[str], None]) -> AbstractContextManager[None]:
    """Nobody is at hand to start a scheduled run again, so it waits for its turn."""
    if not FlowRunContext.get().flow_run.deployment_id:
        return study.lock()

    def tell() -> None:
        message = f"Another refresh or build is running. Waiting up to {_LOCK_WAIT_HOURS} hours"
        get_run_logger().info(message)
        say(message)

    return study.lock(_LOCK_WAIT_HOURS * 3600, tell)


@flow(
    name="episurvey-refresh", on_failure=[_tell_of_failure], on_crashed=[_tell_of_crash], **_PRIVATE
)
@withholding
def refresh(folder: str, as_of: date | None = None) -> None:
    study, say = Study.open(Path(folder)), summary.progress()
    with _lock(study, say):
        settings = validated_settings(study)
        hashes = input_hashes(study.inputs, settings.input_paths())
        built = check(study, as_of, say) | build(study, as_of, say)
        say("Auditing")
        audit(study)
        say("Publishing")
        release = publish(study, hashes)
        summary.print_build(study, built)
    outcome = (
        f"Published release {release.release}"
        if release
        else "Nothing new, so nothing was published"
    )
    print(f"\n{outcome}. The current results are in {study.published}")
    summary.print_what_to_open(study)
    print(f"The report is {study.published / 'report.html'}", flush=True)
    row = {
        "study": settings.name,
        "outcome": outcome,
        "data to": release and release.data_cutoff,
        "nodes built": len(built),
    }
    create_table_artifact([row], key="episurvey-refresh", description=outcome)
