"""Simulated surveys with known true values. Nothing here shares a form with the fitted models."""

DEFAULT_SWABS = 1_200_000
