from functools import partial
from typing import Any

import pyarrow as pa

from episurvey.fits.in_study import stored_draws, stored_estimates
from episurvey.serology.local import with_rises


def model(dbt: Any, session: Any) -> pa.Table:
    fits, windows = dbt.ref("serology_fits"), dbt.ref("int_serology_windows")
    return with_rises(
        stored_estimates(session, fits), windows, partial(stored_draws, session, fits)
    )
