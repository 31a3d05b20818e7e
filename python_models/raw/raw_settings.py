from typing import Any

import pyarrow as pa

from episurvey.warehouse.raw import settings_table


def model(dbt: Any, session: Any) -> pa.Table:
    return settings_table(session)
