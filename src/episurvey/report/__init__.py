"""The HTML report, built from the published results alone."""
