"""`study.yml`: what it can hold, and reading it."""

from episurvey.settings.inputs import FileSettings, InputSettings
from episurvey.settings.load import load_settings
from episurvey.settings.schema import Settings

__all__ = ["FileSettings", "InputSettings", "Settings", "load_settings"]
