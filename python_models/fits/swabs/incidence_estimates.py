from typing import Any

import pyarrow as pa

from episurvey.context import settings_of
from episurvey.swabs.incidence import swab_incidence


def model(dbt: Any, session: Any) -> pa.Table:
    return swab_incidence(
        session,
        settings_of(dbt.ref("stg_settings")),
        dbt.ref("swab_fits"),
        dbt.ref("int_pathogens"),
    )
