from typing import Any

import pyarrow as pa

from episurvey.app.reproduction import app_reproduction
from episurvey.context import settings_of


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    return app_reproduction(dbt.ref("int_app_regional_days"), settings_of(dbt.ref("stg_settings")))
