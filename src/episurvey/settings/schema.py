"""The settings that all sources share, and `Settings`, which adds each source's section."""

import re
from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, create_model, field_validator, model_validator

from episurvey.assumptions import IncidenceSettings
from episurvey.catalogue import Input, catalogue
from episurvey.declared import BUILT_IN, RESERVED, Declared, FactorSettings
from episurvey.errors import suggestion
from episurvey.sections import Section, SourceSection, Words
from episurvey.settings.inputs import InputSettings
from episurvey.sources import parts

_SOME_INPUTS = {"dated_by", "cumulative", "scale", "has_totals", "use"}  # which not all inputs take


class PublishSettings(Section):
    min_count: int = Field(default=5, ge=1, le=1000)


class ReportSettings(Section):
    map: str | None = None


class QualitySettings(Section):
    max_rejected_share: float = Field(default=0.01, ge=0, le=1)
    max_date_gap_days: int = Field(default=90, ge=1, le=100_000)


class SamplerSettings(Section):
    chains: int = Field(default=4, ge=2, le=32)
    draws: int = Field(default=1000, ge=50, le=20_000)
    engine: Literal["auto", "nuts", "laplace", "pymc"] = "auto"


class ComputeSettings(Section):
    memory_limit: str = Field(default="2GB", pattern=r"^[1-9]\d*(\.\d+)? ?[MGT]i?B$")
    workers: int | None = Field(default=None, ge=1, le=256)
    dask_scheduler: str | None = None


class _Shared(Section):
    name: str | None = None
    simulated: bool = False
    inputs: dict[str, InputSettings] = {}
    factors: dict[str, FactorSettings] = {}
    area_predictors: Words = []
    incidence: IncidenceSettings = IncidenceSettings()
    publish: PublishSettings = PublishSettings()
    report: ReportSettings = ReportSettings()
    quality: QualitySettings = QualitySettings()
    sampler: SamplerSettings = SamplerSettings()
    compute: ComputeSettings = ComputeSettings()
    seed: int = Field(default=1, ge=0, lt=2**63)

    @field_validator("factors")
    @classmethod
    def _free_names(cls, factors: dict[str, FactorSettings]) -> dict[str, FactorSettings]:
        for name, given in factors.items():
            if name in BUILT_IN and given.model_fields_set:
                raise ValueError(f"{name} is always a factor, and takes no settings")
            if name in RESERVED or not re.fullmatch(r"\w[\w .-]*", name):
                raise ValueError(
                    f"'{name}' cannot name a factor. Choose another name, of letters, digits and "
                    "_, and map it to the file's column under `columns`"
                )
        return {name: given for name, given in factors.items() if name not in BUILT_IN}

    @field_validator("area_predictors")
    @classmethod
    def _further_columns(cls, names: list[str]) -> list[str]:
        for name in names:
            if name in (*RESERVED, *catalogue()["areas"].columns):
                raise ValueError(
                    f"'{name}' cannot name a predictor. Choose another name, and map it to the "
                    "file's column under inputs.areas.columns"
                )
        return list(dict.fromkeys(names))

    @model_validator(mode="after")
    def _sections_agree(self) -> Self:
        """Sources' sections name only known factors, and agree with the other settings."""
        known = [*BUILT_IN, "ethnicity", "local_authority", *self.factors]
        for section in self.source_sections():
            for place, names in section.factors_used().items():
                for name in (used for used in names if used not in known):
                    raise ValueError(
                        f"{place}: unknown factor '{name}'. {suggestion(name, known)} "
                        "Declare a new one under `factors`"
                    )
            section.check_against(self)
        return self

    @model_validator(mode="after")
    def _inputs_are_known(self) -> Self:
        for name, given in self.inputs.items():
            if name not in catalogue():
                raise ValueError(f"inputs: unknown input '{name}'. {suggestion(name, catalogue())}")
            columns = self.input_spec(name).columns
            for key in given.model_fields_set & _SOME_INPUTS - set(catalogue()[name].settings):
                takers = [spec.name for spec in catalogue().values() if key in spec.settings]
                raise ValueError(f"inputs.{name}: `{key}` is only for {' and '.join(takers)}")
            for column in (ours for file in (given, *given.join) for ours in file.our_columns()):
                if column not in columns:
                    raise ValueError(
                        f"inputs: {name} has no column '{column}'. {suggestion(column, columns)} "
                        "Our name goes before the colon, and the file's after it"
                    )
        return self

    def declared(self) -> list[Declared]:
        """The study's further columns: factors, then yes-or-no outcomes, then test results.

        Ethnicity is among them if a model uses it, even where `factors` does not list it.
        """
        sections, factors = self.source_sections(), dict(self.factors)
        if any(
            "ethnicity" in names
            for section in sections
            for names in section.factors_used().values()
        ):
            factors.setdefault("ethnicity", FactorSettings())
        found = [
            Declared(position, name, False, tuple(factor.levels), factor.ordered, factor.standing)
            for position, (name, factor) in enumerate(factors.items(), 1)
        ]
        outcomes = dict.fromkeys(name for section in sections for name in section.outcomes())
        found += [Declared(i, name, True) for i, name in enumerate(outcomes, len(found) + 1)]
        results = [name for section in sections for name in section.results() if name != "result"]
        first = len(found) + 1
        return found + [
            Declared(i, name, True, is_result=True) for i, name in enumerate(results, first)
        ]

    def input_spec(self, name: str) -> Input:
        """The input's definition, with the columns that this study adds."""
        spec = catalogue()[name].with_declared(self.declared(), self.area_predictors)
        results = [column for section in self.source_sections() for column in section.results()]
        return spec.with_results(results) if results and "outcomes" in spec.declares else spec

    def uses_areas(self) -> bool:
        return any(section.uses_areas(self) for section in self.source_sections())

    def input(self, name: str) -> InputSettings:
        return self.inputs.get(name, InputSettings())

    def input_paths(self) -> dict[str, list[str | None]]:
        return {name: self.input(name).patterns() for name in catalogue()}

    def source_sections(self) -> list[SourceSection]:
        return [value for _, value in self if isinstance(value, SourceSection)]


if TYPE_CHECKING:
    Settings = _Shared
else:
    _sections = {
        name: (section, section()) for name, section in parts("settings", "SECTION").items()
    }
    for _more in parts("settings", "MORE_SECTIONS").values():
        _sections |= {name: (section, section()) for name, section in _more.items()}
    Settings = create_model("Settings", __base__=_Shared, **_sections)
