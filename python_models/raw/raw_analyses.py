from typing import Any

import pyarrow as pa

from episurvey.warehouse.raw import analyses_table


def model(dbt: Any, session: Any) -> pa.Table:
    return analyses_table(session)
