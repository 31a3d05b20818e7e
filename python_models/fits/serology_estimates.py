from typing import Any

import pyarrow as pa

from episurvey.warehouse.fits import stored_estimates


def model(dbt: Any, session: Any) -> pa.Table:
    return stored_estimates(session, dbt.ref("serology_fits"))
