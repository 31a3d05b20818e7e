from itertools import chain
from typing import Any

import pyarrow as pa

from episurvey.context import settings_of
from episurvey.fits.in_study import fit_all
from episurvey.serology.jobs import FurtherTables, further_jobs, mrp_jobs


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    settings = settings_of(dbt.ref("stg_settings"))
    jobs = mrp_jobs(
        settings,
        samples=dbt.ref("int_serology_window_samples"),
        people=dbt.ref("int_serology_population"),
        shares=dbt.ref("int_population_share_rows"),
        assays=dbt.ref("int_assay_accuracy"),
        areas=dbt.ref("int_areas"),
        area_graph=dbt.ref("area_graph"),
    )
    further = FurtherTables(
        plan=dbt.ref("int_serology_plan"),
        samples=dbt.ref("int_serology_trend_samples"),
        people=dbt.ref("int_serology_population"),
        shares=dbt.ref("int_population_share_rows"),
        rows=dbt.ref("int_serology_results"),
        assays=dbt.ref("int_assay_accuracy"),
    )
    return fit_all(session, settings, chain(jobs, further_jobs(settings, further)))
