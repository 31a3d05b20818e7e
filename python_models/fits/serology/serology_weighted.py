from typing import Any

import pyarrow as pa

from episurvey.serology.tables import weighted_table


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    return weighted_table(dbt.ref("int_serology_window_cells"))
