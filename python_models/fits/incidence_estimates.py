from typing import Any

import pyarrow as pa

from episurvey.warehouse.incidence import swab_incidence


def model(dbt: Any, session: Any) -> pa.Table:
    return swab_incidence(session, dbt.ref("swab_fits"))
