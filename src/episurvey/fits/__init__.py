"""Fits as jobs: pure functions whose results are stored under a hash of what went in."""
