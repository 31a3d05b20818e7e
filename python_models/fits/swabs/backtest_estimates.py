from typing import Any

import pyarrow as pa

from episurvey.context import current_study
from episurvey.swabs.backtest import stored_backtest


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    return stored_backtest(current_study(session))
