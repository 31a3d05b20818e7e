from typing import Any

from duckdb import DuckDBPyRelation

from episurvey.context import settings_of
from episurvey.publish.disclosure import control_in_one_table


def model(dbt: Any, session: Any) -> DuckDBPyRelation:
    dbt.ref("result_gate")
    listed = dbt.ref("int_checked_results").select("suite, relation").fetchall()
    tables = {name: session.sql(f"from {relation}") for name, relation in listed}
    tables["input_summary"] = dbt.ref("input_summary")
    settings = settings_of(dbt.ref("stg_settings"))
    return control_in_one_table(session, tables, settings.publish.min_count)
