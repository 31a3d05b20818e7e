from typing import Any

import pyarrow as pa

from episurvey.warehouse.context import current_settings
from episurvey.warehouse.incidence import app_reproduction


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    return app_reproduction(dbt.ref("int_app_regional_days"), current_settings(session))
