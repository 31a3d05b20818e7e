from typing import Any

import pyarrow as pa

from episurvey.warehouse.raw import assays_table


def model(dbt: Any, session: Any) -> pa.Table:
    return assays_table(session)
