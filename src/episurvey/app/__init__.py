"""The COVID Symptom Study's incidence and prevalence, from the reports of an app's users."""

from episurvey.simulate import Size

SIMULATED = Size(
    "--app-users", "Default: 1 for each 40 swabs.", "app users", 30_000, in_demo=40_000
)
