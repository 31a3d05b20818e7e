from typing import Any

import pyarrow as pa

from episurvey.checks.neighbours import area_graph
from episurvey.context import current_study, settings_of


def model(dbt: Any, session: Any) -> pa.Table:
    settings, folder = settings_of(dbt.ref("stg_settings")), current_study(session).folder
    return area_graph(settings, folder, dbt.ref("int_areas"), dbt.ref("int_area_neighbour_rows"))
