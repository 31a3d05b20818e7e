from typing import Any

import pyarrow as pa

from episurvey.fits.in_study import stored_estimates


def model(dbt: Any, session: Any) -> pa.Table:
    return stored_estimates(session, dbt.ref("swab_fits"))
