"""What is checked before dbt touches a study."""

from episurvey.catalogue import catalogue
from episurvey.checks.suites import load_suites
from episurvey.errors import UsageError, suggestion
from episurvey.paths import PROJECT
from episurvey.settings import Settings, load_settings
from episurvey.study import Study


def validated_settings(study: Study) -> Settings:
    """The study's settings, once they and its own suites are known to be sound."""
    if study.expectations.is_dir():
        known = [*catalogue(), *(path.stem for path in PROJECT.glob("models/results/**/*.sql"))]
        for suite in load_suites(study.expectations).keys() - known:
            raise UsageError(
                f"{study.expectations} has a suite '{suite}', which is no input or result table. "
                f"{suggestion(suite, known)}"
            )
    return load_settings(study.settings_file)
