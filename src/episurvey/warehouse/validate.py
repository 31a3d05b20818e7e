"""What is checked before dbt touches a study."""

from episurvey.catalogue import catalogue
from episurvey.checks.suites import load_suites
from episurvey.errors import UsageError, suggestion
from episurvey.graph import results
from episurvey.settings import Settings, load_settings
from episurvey.study import Study


def validated_settings(study: Study) -> Settings:
    """The study's settings, once they and its own suites are known to be sound."""
    if study.expectations.is_dir():
        known = [*catalogue(), *results()]
        for suite in load_suites(study.expectations).keys() - known:
            raise UsageError(
                f"{study.expectations} has a suite '{suite}', which is no input or result table. "
                f"{suggestion(suite, known)}"
            )
    settings = load_settings(study.settings_file)
    for section in settings.source_sections():
        for place, name in section.files().items():
            if not (study.folder / name).is_file():
                raise UsageError(
                    f"{study.settings_file}: {place}: there is no file {study.folder / name}. "
                    "Give its path from the study's folder."
                )
    return settings
