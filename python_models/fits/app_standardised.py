from typing import Any

import pyarrow as pa

from episurvey.warehouse.app import standardised_incidence
from episurvey.warehouse.context import current_settings


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    return standardised_incidence(dbt.ref("int_app_standardised"), current_settings(session).seed)
