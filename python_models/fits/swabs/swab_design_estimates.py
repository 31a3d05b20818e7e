from typing import Any

import pyarrow as pa

from episurvey.context import settings_of
from episurvey.swabs.headline import pathogens_of
from episurvey.swabs.periods import period_estimates


def model(dbt: Any, session: Any) -> pa.Table:
    settings, cells = settings_of(dbt.ref("stg_settings")), dbt.ref("int_swab_design_cells")
    first = pathogens_of(dbt.ref("int_pathogens"))[0]
    return period_estimates(session, settings, cells, dbt.ref("swab_fits"), first)
