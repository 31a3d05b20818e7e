"""What a dbt Python model needs to know of the study that is being built."""

import os
from datetime import date
from pathlib import Path
from typing import Any

from dbt_common.events.functions import fire_event
from dbt_common.events.types import Note

from episurvey.settings import Settings, load_settings
from episurvey.study import Study


def current_study(session: Any) -> Study:
    """The study is the folder around the warehouse."""
    sql = "select path from duckdb_databases() where database_name = current_database()"
    return Study(Path(session.sql(sql).fetchall()[0][0]).resolve().parent)


def current_settings(session: Any) -> Settings:
    return load_settings(current_study(session).settings_file)


def as_of() -> date | None:
    """The last day whose data may be used, where `refresh --as-of` gave one."""
    text = os.environ.get("EPISURVEY_AS_OF")
    return date.fromisoformat(text) if text else None


def announce(message: str) -> None:
    """Write a line of progress to dbt's log."""
    fire_event(Note(msg=message))
