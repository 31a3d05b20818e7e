"""The dbt-duckdb plugin: it readies the study, so that a bare `dbt build` needs no flags."""

import os
from datetime import date
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.flags import get_flags
from dbt_common.events.functions import fire_event
from dbt_common.events.types import Note
from dbt_common.exceptions import DbtRuntimeError

from episurvey.context import LISTENERS, announce
from episurvey.errors import EpisurveyError
from episurvey.inputs.load import load_study
from episurvey.simulate import Plan, usual_sizes
from episurvey.study import Study
from episurvey.warehouse.absent import absent_sources, declare_absent
from episurvey.warehouse.connection import for_building
from episurvey.warehouse.team import link_team
from episurvey.warehouse.validate import validated_settings

LISTENERS.append(lambda message: fire_event(Note(msg=message)))


class Plugin(BasePlugin):
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        folder = Path(creds.path).parent
        try:
            if not os.environ.get("EPISURVEY_STUDY") and not Study(folder).settings_file.exists():
                from episurvey.simulate.study import simulate_study

                announce(f"Simulating the demo study in {folder}")
                simulate_study(folder, Plan(usual_sizes(demo=True), demo=True))
            self._study = Study.open(folder)
            self._settings = validated_settings(self._study)
        except EpisurveyError as error:
            raise DbtRuntimeError(str(error)) from None
        if link_team(self._study):  # only a bare dbt gets this far without it
            raise DbtRuntimeError(
                f"{self._study.models} has come or gone since dbt parsed the project. That is now "
                "allowed for. Run this again."
            )
        self._absent = absent_sources(self._study, self._settings)
        config.update(for_building(self._settings.compute.memory_limit))

    def configure_connection(self, connection: Any) -> None:
        """The sources are loaded before any model runs."""
        if get_flags().WHICH in ("build", "run"):
            text = os.environ.get("EPISURVEY_AS_OF")
            as_of = date.fromisoformat(text) if text else None
            load_study(connection, self._study, self._settings, as_of, self._absent)

    def configure_cursor(self, cursor: Any) -> None:
        cursor.execute(declare_absent(self._absent))
