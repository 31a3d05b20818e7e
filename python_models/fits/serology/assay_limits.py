from typing import Any

import pyarrow as pa

from episurvey.serology.tables import with_exact_limits


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    return with_exact_limits(dbt.ref("int_assay_panel_totals").to_arrow_table(), "n_right", "n")
