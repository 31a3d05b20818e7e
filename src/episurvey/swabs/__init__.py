"""Swab analyses: what each one is, and how it goes from cells to estimates."""

from episurvey.simulate import Size

SIMULATED = Size(
    "--swabs",
    "Swab visits. The demo has a third as many.",
    "swabs",
    1_200_000,
    in_demo=400_000,
)
