from typing import Any

import pyarrow as pa

from episurvey.warehouse.context import current_settings
from episurvey.warehouse.fits import fit_all
from episurvey.warehouse.swabs import swab_jobs


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    jobs = swab_jobs(
        current_settings(session),
        cells=dbt.ref("int_swab_cells"),
        population=dbt.ref("int_swab_population"),
        clusters=dbt.ref("int_swab_clusters"),
    )
    return fit_all(session, jobs)
