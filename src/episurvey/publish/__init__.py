"""Publishing: disclosure control, the files of a release, and the history of releases."""
