from typing import Any

import pyarrow as pa

from episurvey.warehouse.raw import columns_table


def model(dbt: Any, session: Any) -> pa.Table:
    return columns_table(session)
