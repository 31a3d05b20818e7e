from typing import Any

import pyarrow as pa

from episurvey.serology.tables import design_table


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    return design_table(dbt.ref("int_serology_design_cells"), dbt.ref("int_assay_accuracy"))
