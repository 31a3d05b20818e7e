from typing import Any

import pyarrow as pa

from episurvey.swabs.symptom_share import symptom_share


def model(dbt: Any, session: Any) -> pa.Table:
    return symptom_share(session, dbt.ref("swab_fits"))
