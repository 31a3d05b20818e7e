from typing import Any

import pyarrow as pa

from episurvey.serology.tables import adjusted_table


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    return adjusted_table(dbt.ref("int_serology_groups"), dbt.ref("int_assay_accuracy"))
