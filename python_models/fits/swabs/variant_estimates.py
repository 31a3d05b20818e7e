from typing import Any

import pyarrow as pa

from episurvey.context import settings_of
from episurvey.swabs.variants import variant_table


def model(dbt: Any, session: Any) -> pa.Table:
    return variant_table(
        session,
        settings_of(dbt.ref("stg_settings")),
        fits=dbt.ref("swab_fits"),
        cells=dbt.ref("int_variant_cells"),
        pathogens=dbt.ref("int_pathogens"),
        people=dbt.ref("int_swab_population"),
    )
