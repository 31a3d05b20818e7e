"""Every setting, with its one default."""

import codecs
import re
from typing import Annotated, Literal

from pydantic import Field, field_validator

from episurvey.catalogue import catalogue
from episurvey.errors import suggestion
from episurvey.settings.base import AgeGroups, Period, Section, TestAccuracy, Words
from episurvey.settings.serology import SerologySettings
from episurvey.swabs.analyses import ANALYSES


class InputSettings(Section):
    path: str | None = None
    columns: dict[str, str] = {}
    constants: dict[str, str] = {}
    values: dict[str, dict[str, str | None]] = {}
    keep: dict[str, Words] = {}
    date_format: str | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None
    sheet: str | None = None

    @field_validator("date_format")
    @classmethod
    def _has_an_order(cls, date_format: str) -> str:
        if _date_order(date_format) not in ("dmy", "mdy", "ymd"):
            raise ValueError(
                'give the day, month and year, as in "%d/%m/%Y", "%m/%d/%y" or "%y%m%d"'
            )
        return date_format

    @field_validator("encoding")
    @classmethod
    def _is_an_encoding(cls, encoding: str) -> str:
        try:
            "".encode(encoding)
        except LookupError:
            raise ValueError(f"'{encoding}' is no encoding. Try utf-8 or cp1250") from None
        return codecs.lookup(encoding).name

    @property
    def date_order(self) -> str | None:
        return _date_order(self.date_format) if self.date_format else None


def _date_order(date_format: str) -> str:
    directives = re.findall(r"%-?([dembByY])", date_format.replace("%F", "%Y%m%d"))
    return "".join(directives).lower().replace("b", "m").replace("e", "d")


class SwabSettings(Period):
    analyses: Words = ["main", "paper"]
    age_groups: AgeGroups = [2, 12, 17, 25, 35, 50, 70]
    design_effect: float | None = Field(default=None, ge=1, le=1000)
    ct_threshold: float | None = Field(default=None, gt=0, le=60)
    risk_factors: Period = Period()
    test_accuracy: TestAccuracy = TestAccuracy()

    @field_validator("analyses")
    @classmethod
    def _known_analyses(cls, names: list[str]) -> list[str]:
        known = [*ANALYSES, "all"]
        for name in names:
            if name not in known:
                raise ValueError(f"unknown analysis '{name}'. {suggestion(name, known)}")
        return names

    @field_validator("test_accuracy")
    @classmethod
    def _better_than_chance(cls, stated: TestAccuracy) -> TestAccuracy:
        measures = stated.sensitivity, stated.specificity
        if sum(own.estimate if own else 1 for own in measures) <= 1:
            raise ValueError("such a test is no better than chance. Give shares, such as 0.95")
        return stated


class AppSettings(Section):
    window_days: int = Field(default=14, ge=1, le=120)
    symptomatic_share: float = Field(default=1.0, gt=0, le=1)
    min_recovery_cases: int = Field(default=50, ge=1, le=10**9)


class GenerationTime(Section):
    mean: float = Field(default=5.5, ge=1, le=60)
    sd: float = Field(default=2.1, ge=0.1, le=30)


class IncidenceSettings(Section):
    detection_curve: list[Annotated[float, Field(ge=0, le=1)]] = Field(default=[], max_length=366)
    detection_uncertainty: float = Field(default=0.1, ge=0, le=1)
    generation_time: GenerationTime = GenerationTime()

    @field_validator("detection_curve")
    @classmethod
    def _detects(cls, curve: list[float]) -> list[float]:
        if not any(curve):
            raise ValueError(
                "give the chance of a positive test on days 0, 1, 2, ..., not all zero"
            )
        return curve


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


class ComputeSettings(Section):
    memory_limit: str = Field(default="2GB", pattern=r"^[1-9]\d*(\.\d+)? ?[MGT]i?B$")
    workers: int | None = Field(default=None, ge=1, le=256)
    dask_scheduler: str | None = None


class Settings(Section):
    name: str | None = None
    simulated: bool = False
    inputs: dict[str, InputSettings] = {}
    swabs: SwabSettings = SwabSettings()
    serology: SerologySettings = SerologySettings()
    app: AppSettings = AppSettings()
    incidence: IncidenceSettings = IncidenceSettings()
    publish: PublishSettings = PublishSettings()
    report: ReportSettings = ReportSettings()
    quality: QualitySettings = QualitySettings()
    sampler: SamplerSettings = SamplerSettings()
    compute: ComputeSettings = ComputeSettings()
    seed: int = Field(default=1, ge=0, lt=2**63)

    @field_validator("inputs")
    @classmethod
    def _known_inputs(cls, inputs: dict[str, InputSettings]) -> dict[str, InputSettings]:
        for name, given in inputs.items():
            if name not in catalogue():
                raise ValueError(f"unknown input '{name}'. {suggestion(name, catalogue())}")
            known = catalogue()[name].columns
            for column in (*given.columns, *given.constants, *given.values):
                if column not in known:
                    raise ValueError(
                        f"{name} has no column '{column}'. {suggestion(column, known)} "
                        "Our name goes before the colon, and the file's after it"
                    )
        return inputs

    def input(self, name: str) -> InputSettings:
        return self.inputs.get(name, InputSettings())

    def input_paths(self) -> dict[str, str | None]:
        return {name: self.input(name).path for name in catalogue()}
