"""The settings for the symptom app."""

from pydantic import Field

from episurvey.sections import Columns, SourceSection


class AppSettings(SourceSection):
    window_days: int = Field(default=14, ge=1, le=120)
    symptomatic_share: float = Field(default=1.0, gt=0, le=1)
    min_recovery_cases: int = Field(default=50, ge=1, le=10**9)

    def columns(self) -> Columns:
        return {
            "app_window_days": (self.window_days, "integer"),
            "app_symptomatic_share": (self.symptomatic_share, "double"),
            "app_min_recovery_cases": (self.min_recovery_cases, "integer"),
        }


SECTION = AppSettings
