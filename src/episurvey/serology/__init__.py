"""Seroprevalence: adjusting for the assay, weighting to the population, and odds ratios."""

from episurvey.simulate import Size

SIMULATED = Size("--serology-samples", "Default: 1 for each 100 swabs.", "blood samples", 12_000)
