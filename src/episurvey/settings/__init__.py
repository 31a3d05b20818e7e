"""`study.yml`: what it can hold, and reading it."""

from episurvey.settings.load import load_settings
from episurvey.settings.schema import InputSettings, Settings

__all__ = ["InputSettings", "Settings", "load_settings"]
