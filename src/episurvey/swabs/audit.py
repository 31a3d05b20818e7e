"""What must hold of the swab results before anything is published."""

from duckdb import DuckDBPyConnection

from episurvey.errors import EpisurveyError

# A headline fit that broke down leaves no headline, so the plan is asked.
_UNCONVERGED = """
    select analysis from results.fit_diagnostics
    where analysis = (
        select arg_min(analysis, precedence) from intermediate.int_swab_plan where is_run
    )
    group by analysis having not bool_or(converged)
"""


def audit(connection: DuckDBPyConnection) -> None:
    if not connection.sql("from results.analyses").fetchall():
        return
    for (fit,) in connection.sql(_UNCONVERGED).fetchall():
        raise EpisurveyError(
            f"The headline fit, {fit}, did not converge, so nothing was published. See "
            "results.fit_diagnostics in the warehouse, and try more sampler.draws."
        )
