"""What must hold of a built warehouse before it is published."""

from episurvey.errors import EpisurveyError
from episurvey.sources import parts
from episurvey.study import Study
from episurvey.warehouse.connection import connect


def audit(study: Study) -> None:
    """The build has already run dbt's tests and the blocking expectations."""
    with connect(study.warehouse) as connection:
        for check in parts("audit", "audit").values():
            check(connection)
        if not connection.sql("from results.study where data_cutoff is not null").fetchall():
            raise EpisurveyError("No input has any usable rows, so nothing was published.")
