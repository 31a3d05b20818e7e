from typing import Any

import pyarrow as pa

from episurvey.warehouse.context import current_settings
from episurvey.warehouse.fits import fit_all
from episurvey.warehouse.swabs import SwabTables, swab_jobs


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    tables = SwabTables(
        plan=dbt.ref("int_swab_plan"),
        population=dbt.ref("int_swab_population"),
        cells=dbt.ref("int_swab_dataset_cells"),
        outcomes=dbt.ref("int_swab_outcomes"),
        covariates=dbt.ref("int_risk_visits"),
        trend_swabs=dbt.ref("int_risk_trend_swabs"),
    )
    return fit_all(session, swab_jobs(current_settings(session), tables))
