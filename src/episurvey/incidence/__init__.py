"""Incidence and the reproduction number."""
