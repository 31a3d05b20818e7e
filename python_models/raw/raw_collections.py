from typing import Any

import pyarrow as pa

from episurvey.warehouse.raw import collections_table


def model(dbt: Any, session: Any) -> pa.Table:
    return collections_table(session)
