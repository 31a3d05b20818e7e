from typing import Any

import pyarrow as pa

from episurvey.app.standardise import standardised_incidence
from episurvey.context import settings_of


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    settings = settings_of(dbt.ref("stg_settings"))
    return standardised_incidence(dbt.ref("int_app_standardised"), settings.seed)
