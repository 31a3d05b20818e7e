"""Running the Prefect flow, once or on a schedule."""

from episurvey.orchestration.runs import refresh, serve

__all__ = ["refresh", "serve"]
