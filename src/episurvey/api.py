"""For notebooks: fit a data frame of counts, or open a study's fit, and reach the draws.

Heavy imports wait until a function runs, because every command imports this module.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from episurvey.errors import EpisurveyError, UsageError, suggestion

if TYPE_CHECKING:
    import pandas as pd

    from episurvey.study import Study


@dataclass(frozen=True)
class Fit:
    """One fit of positivity through time."""

    positivity: pd.DataFrame
    """Its rows of `results.positivity`."""
    growth: pd.DataFrame
    """Its rows of `results.growth`."""
    diagnostics: Mapping[str, Any]
    """Its row of `results.fit_diagnostics`."""
    warnings: tuple[str, ...]
    """What the build warned of."""
    _draws: Mapping[str, Any] = field(repr=False)
    _python: str | None = field(default=None, repr=False)  # the text of the study's own model

    def draws(self, region: str = "all", age_group: str = "all") -> pd.DataFrame:
        """Posterior draws of positivity: a row for each day and a column for each draw.

        There are about 1,000, thinned from the chains. A column is the same draw in every series.
        """
        import pandas as pd

        series = list(
            zip(self._draws["region"].tolist(), self._draws["age_group"].tolist(), strict=True)
        )
        if (region, age_group) not in series:
            raise UsageError(f"The fit has no series {region, age_group}. It has: {series}")
        values = self._draws["positivity"][series.index((region, age_group))]
        return pd.DataFrame(values, pd.DatetimeIndex(self._draws["date"], name="date"))

    def model(self) -> Any:
        """The `pymc.Model` that was fitted, with its data and named dimensions."""
        return self._stored_model().pymc()

    def to_arviz(self) -> Any:
        """The same draws as `draws`, as an `arviz.InferenceData`.

        It has the parameters, positivity by series and date, and each week's log likelihood.
        """
        from episurvey.model.to_arviz import inference_data

        return inference_data(self._stored_model(), self._draws)

    def _stored_model(self) -> Any:
        """Stored code is run only if it is that of the file which study.yml names."""
        from episurvey.model.archive import unpack

        model = unpack(self._draws) if "model" in self._draws else None
        if model is None or getattr(model, "text", None) != self._python:
            raise EpisurveyError(
                "The fit is older than its model or than this version of episurvey. Run "
                "`episurvey build` on the study, and load it again."
            )
        return model


def fit_counts(
    counts: pd.DataFrame,
    population: pd.DataFrame | None = None,
    *,
    analysis: str = "main",
    design_effect: float = 1.0,
    seed: int = 1,
) -> Fit:
    """Fit counted swabs, by the same checks and models as a study and with the same result.

    `counts` and `population` have the columns of the inputs `swab_counts` and `population`. The
    default population is England's. Raises `EpisurveyError`, with the remedy, for bad input.
    """
    import json
    import tempfile

    from episurvey.study import Study
    from episurvey.warehouse.dbt import BlockedInputError
    from episurvey.warehouse.direct import DirectBuild

    with tempfile.TemporaryDirectory() as folder:
        study = Study.create(Path(folder))
        for name, table in (("swab_counts", counts), ("population", population)):
            if table is not None:
                table.to_csv(study.inputs / f"{name}.csv", index=any(table.index.names))
        swabs = {"analyses": [analysis], "design_effect": design_effect}
        # With one worker no process is spawned, which would run the caller's script again.
        settings = {"swabs": swabs, "seed": seed, "compute": {"workers": 1}}
        study.settings_file.write_text(json.dumps(settings))
        try:
            with DirectBuild(study) as warehouse:
                for name in ("positivity", "growth", "fit_diagnostics"):
                    warehouse.build(name)
        except BlockedInputError:
            raise EpisurveyError("\n".join(_findings(study.warehouse, "error"))) from None
        return load_fit(folder, analysis)


def load_fit(study: str | PathLike[str], fit: str = "main") -> Fit:
    """A built study's fit of positivity, by its name in `results.fit_diagnostics`."""
    from episurvey.fits.store import FitStore
    from episurvey.study import Study
    from episurvey.tables import where
    from episurvey.warehouse.connection import connect, records

    opened = Study.open(Path(study))
    if not opened.warehouse.exists():
        raise EpisurveyError(f"{study} has no results yet. Run `episurvey build` on it.")
    warnings = _findings(opened.warehouse, "warning")
    with connect(opened.warehouse) as connection:
        curves = "from results.fit_diagnostics semi join results.positivity using (analysis)"
        fits = {row["fit"]: row for row in records(connection, curves)}
        if fit not in fits:
            hint = suggestion(fit, fits) if fits else " ".join(warnings)
            raise UsageError(f"There is no fit of positivity named '{fit}'. {hint}")
        key = {"analysis": fits[fit]["analysis"]}
        if outcome := fit.partition(": ")[2]:
            key["outcome"] = outcome
        positivity, growth = (
            where(connection.table(f"results.{name}"), **key).order("all").df()
            for name in ("positivity", "growth")
        )
    draws = FitStore(opened.fits).draws(fits[fit]["folder"])
    return Fit(
        positivity, growth, fits[fit], warnings, draws, _model_source(opened, key["analysis"])
    )


def _model_source(study: Study, analysis: str) -> str | None:
    """The text of the analysis's Python file, if it is one of the study's own models."""
    from episurvey.settings import load_settings
    from episurvey.swabs.settings import SwabSettings

    with suppress(EpisurveyError, OSError, UnicodeError):  # the rest of the fit does not need it
        model = SwabSettings.of(load_settings(study.settings_file)).models.get(analysis)
        if model and model.python:
            return (study.folder / model.python).read_text(encoding="utf-8-sig")
    return None


def _findings(warehouse: Path, severity: str) -> tuple[str, ...]:
    from episurvey.warehouse.connection import connect

    with connect(warehouse) as connection:
        sql = "select message from quality.findings where severity = ? order by all"
        return tuple(message for (message,) in connection.execute(sql, [severity]).fetchall())
