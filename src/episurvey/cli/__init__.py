"""The `episurvey` command."""

from episurvey.cli.commands import main

__all__ = ["main"]
