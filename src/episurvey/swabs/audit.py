"""What must hold of the swab results before anything is published."""

from duckdb import DuckDBPyConnection

from episurvey.errors import EpisurveyError
from episurvey.swabs.plan import headline_analysis

_UNCONVERGED = """
    select analysis from results.fit_diagnostics where analysis = ?
    group by analysis having not bool_or(converged)
"""


def audit(connection: DuckDBPyConnection) -> None:
    fit = headline_analysis(connection)
    if fit and connection.execute(_UNCONVERGED, [fit]).fetchall():
        raise EpisurveyError(
            f"The headline fit, {fit}, did not converge, so nothing was published. See "
            "results.fit_diagnostics in the warehouse, and try more sampler.draws."
        )
