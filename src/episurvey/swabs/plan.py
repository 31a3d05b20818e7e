"""What the plan of swab analyses says, read from a warehouse that is built."""

from duckdb import DuckDBPyConnection


def headline_analysis(connection: DuckDBPyConnection) -> str | None:
    """None with no swabs or no curve. The plan is asked, as a fit that broke down leaves no row."""
    if not connection.sql("from results.analyses").fetchall():
        return None
    sql = "select arg_min(analysis, precedence) from intermediate.int_swab_plan where is_run"
    name: str | None = connection.sql(sql).fetchall()[0][0]
    return name
