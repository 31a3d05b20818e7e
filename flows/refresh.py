"""The refresh: check the inputs, build, audit, and publish with the report."""

import sys
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

from prefect import flow, get_run_logger, task
from prefect.artifacts import create_table_artifact
from prefect.cache_policies import NO_CACHE

from episurvey.cli import summary
from episurvey.errors import BusyError
from episurvey.inputs.locate import input_hashes
from episurvey.publish import audit as audits
from episurvey.publish import release as releases
from episurvey.publish.history import Release
from episurvey.study import Study
from episurvey.warehouse import dbt
from episurvey.warehouse.validate import validated_settings


def _may_pass(_task: Any, _run: Any, state: Any) -> bool:
    """A locked warehouse may soon be free. Bad data or a failed fit would only fail again."""
    return isinstance(state.data, BusyError)


step = task(
    retries=3, retry_delay_seconds=[5, 15, 60], retry_condition_fn=_may_pass, cache_policy=NO_CACHE
)


def _run_dbt(
    study: Study, selection: list[str], as_of: date | None, say: Callable[[str], None]
) -> set[str]:
    logger = get_run_logger()

    def progress(message: str) -> None:
        logger.info("%s", message)
        say(message)

    try:
        with summary.explaining_blocks(study):
            return dbt.build(
                study,
                selection,
                progress,
                as_of=as_of,
                log_line=lambda line: logger.info("%s", line),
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
        print(f"Error: {state.message}", file=sys.stderr, flush=True)


@flow(name="episurvey-refresh", on_failure=[_tell_of_failure])
def refresh(folder: str, as_of: date | None = None) -> None:
    study, say = Study.open(Path(folder)), summary.progress()
    with study.lock():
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
    print(f"The report is {study.published / 'report.html'}", flush=True)
    # The server may be another machine, so it gets no counts and no estimates.
    row = {
        "study": settings.name,
        "outcome": outcome,
        "data to": release and release.data_cutoff,
        "nodes built": len(built),
    }
    create_table_artifact([row], key="episurvey-refresh", description=outcome)
