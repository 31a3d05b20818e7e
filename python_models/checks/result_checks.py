from typing import Any

import pyarrow as pa

from episurvey.checks.in_study import check_tables


def model(dbt: Any, session: Any) -> pa.Table:
    return check_tables(session, dbt.ref("int_checked_results"), dbt.ref("input_checks"))
