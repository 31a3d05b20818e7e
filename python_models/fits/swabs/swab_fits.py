from itertools import chain
from typing import Any

import pyarrow as pa

from episurvey.context import current_study, settings_of
from episurvey.fits.in_study import fit_all
from episurvey.fits.job import until_breakdown
from episurvey.swabs.jobs import SwabTables, swab_jobs
from episurvey.swabs.variant_jobs import variant_jobs


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    tables = SwabTables(
        plan=dbt.ref("int_swab_plan"),
        population=dbt.ref("int_swab_population"),
        shares=dbt.ref("int_population_share_rows"),
        cells=dbt.ref("int_swab_dataset_cells"),
        outcomes=dbt.ref("int_swab_outcomes"),
        covariates=dbt.ref("int_risk_visits"),
        trend_swabs=dbt.ref("int_risk_trend_swabs"),
        areas=dbt.ref("int_areas"),
        area_graph=dbt.ref("area_graph"),
    )
    settings = settings_of(dbt.ref("stg_settings"))
    curves = swab_jobs(settings, tables, current_study(session).folder)
    shares = variant_jobs(settings, dbt.ref("int_variant_cells"), tables.cells, tables.population)
    return fit_all(session, settings, chain(curves, until_breakdown("variants", shares)))
