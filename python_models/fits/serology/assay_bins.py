from typing import Any

import pyarrow as pa

from episurvey.context import settings_of
from episurvey.serology.readings import histograms


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    settings, plan = settings_of(dbt.ref("stg_settings")), dbt.ref("int_serology_plan")
    return histograms(settings, plan, dbt.ref("int_serology_results"), dbt.ref("int_assays"))
