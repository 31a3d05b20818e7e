from typing import Any

import pyarrow as pa

from episurvey.warehouse.absent import make_empty_results


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    return make_empty_results(session)
