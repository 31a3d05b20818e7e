"""Models as data: from a specification and a survey to draws, their checks and ArviZ."""
