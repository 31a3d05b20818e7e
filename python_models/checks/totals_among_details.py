from typing import Any

import pyarrow as pa

from episurvey.checks.counted import find_totals
from episurvey.context import settings_of


def model(dbt: Any, session: Any) -> pa.Table:
    settings, rows = settings_of(dbt.ref("stg_settings")), dbt.ref("int_counted_rows")
    return find_totals(settings, rows, dbt.ref("stg_values"), dbt.ref("value_spellings"))
