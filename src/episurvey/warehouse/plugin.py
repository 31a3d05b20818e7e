"""The dbt-duckdb plugin: it readies the study, so that a bare `dbt build` needs no flags."""

import os
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.exceptions import DbtRuntimeError

from episurvey.errors import EpisurveyError
from episurvey.simulate import DEMO
from episurvey.study import Study
from episurvey.warehouse.connection import OFFLINE
from episurvey.warehouse.context import announce
from episurvey.warehouse.validate import validated_settings


class Plugin(BasePlugin):
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        folder = Path(creds.path).parent
        try:
            if not os.environ.get("EPISURVEY_STUDY") and not Study(folder).settings_file.exists():
                from episurvey.simulate.study import simulate_study

                announce(f"Simulating the demo study in {folder}")
                simulate_study(folder, DEMO)
            settings = validated_settings(Study.open(folder))
        except EpisurveyError as error:
            raise DbtRuntimeError(str(error)) from None
        config.update(
            OFFLINE,
            memory_limit=settings.compute.memory_limit,
            preserve_insertion_order=False,
            # DuckDB would try each of these on every block, and seldom choose it.
            disabled_compression_methods="fsst,zstd,alp,alprd",
        )
