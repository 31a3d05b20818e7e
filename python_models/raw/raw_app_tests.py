from typing import Any

import pyarrow as pa

from episurvey.warehouse.raw import raw_input


def model(dbt: Any, session: Any) -> pa.RecordBatchReader:
    return raw_input(session, "app_tests")
