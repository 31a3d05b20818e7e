"""What must hold of a built warehouse before it is published."""

from episurvey.errors import EpisurveyError
from episurvey.study import Study
from episurvey.warehouse.connection import connect

# A headline fit that broke down leaves no headline, so `main` is named as well.
_UNCONVERGED = """
    select fit from results.fit_diagnostics
    where not converged and (fit = 'main' or fit in (select analysis from results.headline))
"""


def audit(study: Study) -> None:
    """The build has already run dbt's tests and the blocking expectations."""
    with connect(study.warehouse) as connection:
        for (fit,) in connection.sql(_UNCONVERGED).fetchall():
            raise EpisurveyError(
                f"The headline fit, {fit}, did not converge, so nothing was published. See "
                "results.fit_diagnostics in the warehouse, and try more sampler.draws."
            )
        if not connection.sql("from results.study where data_cutoff is not null").fetchall():
            raise EpisurveyError("No input has any usable rows, so nothing was published.")
