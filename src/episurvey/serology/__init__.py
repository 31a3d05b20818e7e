"""Seroprevalence: adjusting for the assay, weighting to the population, and odds ratios."""
