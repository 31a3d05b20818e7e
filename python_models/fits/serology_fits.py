from typing import Any

import pyarrow as pa

from episurvey.warehouse.context import current_settings
from episurvey.warehouse.fits import fit_all
from episurvey.warehouse.serology import mrp_jobs


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    cells, assays = dbt.ref("int_serology_window_cells"), dbt.ref("int_assay_accuracy")
    return fit_all(session, mrp_jobs(current_settings(session), cells, assays))
