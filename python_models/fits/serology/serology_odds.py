from typing import Any

import pyarrow as pa

from episurvey.serology.tables import odds_table


def model(dbt: Any, session: Any) -> pa.Table:
    dbt.ref("input_gate")
    return odds_table(dbt.ref("int_serology_odds_cells"))
