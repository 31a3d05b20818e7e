"""What a dbt Python model needs to know of the study that is being built."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyRelation

from episurvey.settings import Settings
from episurvey.study import Study

# Whatever runs the models adds itself here to hear of their progress.
LISTENERS: list[Callable[[str], None]] = []


def current_study(session: Any) -> Study:
    """The study is the folder around the warehouse."""
    sql = "select path from duckdb_databases() where database_name = current_database()"
    return Study(Path(session.sql(sql).fetchall()[0][0]).resolve().parent)


def settings_of(staged: DuckDBPyRelation) -> Settings:
    """From `stg_settings`, so that a fit and the SQL before it cannot see different settings."""
    ((whole,),) = staged.select("whole").fetchall()
    return Settings.model_validate(json.loads(whole))


def announce(message: str) -> None:
    for listener in LISTENERS:
        listener(message)
