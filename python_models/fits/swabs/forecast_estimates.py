from typing import Any

import pyarrow as pa

from episurvey.context import settings_of
from episurvey.swabs.forecasts import forecast_table


def model(dbt: Any, session: Any) -> pa.Table:
    return forecast_table(session, settings_of(dbt.ref("stg_settings")), dbt.ref("swab_fits"))
