"""Swab analyses: what each one is, and how it goes from cells to estimates."""
