"""The fits from which other results are derived: one for each pathogen."""

from dataclasses import dataclass
from typing import Any

from duckdb import DuckDBPyRelation

from episurvey.assumptions import IncidenceSettings
from episurvey.fits.in_study import stored_draws
from episurvey.settings import Settings
from episurvey.swabs.settings import SwabSettings
from episurvey.tables import where


@dataclass(frozen=True)
class Pathogen:
    name: str | None = None
    outcome: str = "positive"
    has_curve: bool = True
    has_generation_time: bool = True

    def incidence(self, settings: Settings) -> IncidenceSettings:
        """The study's settings for incidence, overridden by any that this pathogen has."""
        stated = SwabSettings.of(settings).pathogens.get(self.name or "")
        given = stated.model_fields_set & set(IncidenceSettings.model_fields) if stated else ()
        return settings.incidence.model_copy(update={name: getattr(stated, name) for name in given})


def pathogens_of(table: DuckDBPyRelation) -> list[Pathogen]:
    """From int_pathogens. The first is the one that the study's other analyses are of."""
    rows = table.order("rank").select("pathogen, outcome, has_curve, has_generation_time")
    return [Pathogen(*row) for row in rows.fetchall()] or [Pathogen()]


def headline_draws(
    session: Any, settings: Settings, fits: DuckDBPyRelation, pathogen: Pathogen
) -> dict[str, Any] | None:
    """The stored draws of `main`, or else of the study's first model. None if that broke down."""
    swabs = SwabSettings.of(settings)
    ran = {name for (name,) in fits.select("analysis").fetchall()} & {"main", *swabs.models}
    curves = [curve.name for curve in swabs.asked(settings) if curve.outcomes == ("positive",)]
    analysis = next((name for name in curves if name in ran), "main")
    among_several = where(fits, fit=f"{analysis}: {pathogen.outcome}").filter("converged")
    for (name,) in among_several.union(where(fits, fit=analysis)).select("fit").fetchall():
        if (draws := stored_draws(session, fits, name)) and draws["outcome"] == pathogen.outcome:
            return draws
    return None
