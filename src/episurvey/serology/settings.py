"""The settings for serology."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from episurvey.assumptions import TestAccuracy
from episurvey.errors import suggestion
from episurvey.model.spec import AREA, effect
from episurvey.sections import (
    Age,
    AgeGroups,
    Columns,
    Date,
    Period,
    Rows,
    Section,
    SourceSection,
    Terms,
    Words,
)

ANALYSES = ("local", "trend", "force_of_infection", "mixture")
_ACCURACY = "struct(estimate double, lower double, upper double, n_right double, n_wrong double)"
_ASSAYS = {
    "assay": "varchar",
    "equivocal": "varchar",
    "positive_from": "double",
    "equivocal_from": "double",
    "sensitivity": _ACCURACY,
    "specificity": _ACCURACY,
}
_COLLECTIONS = {
    "collection": "varchar",
    "age_groups": "integer[]",
    "max_age": "integer",
    "windows": "struct(start_date date, end_date date)[]",
    "reference": "struct(ethnicity varchar, region varchar, age_group varchar)",
}


class HalfLife(Section):
    """The half-life of seropositivity, in days, with 95% limits."""

    estimate: float = Field(ge=1, le=100_000)
    lower: float = Field(ge=1)
    upper: float = Field(le=1_000_000)

    @model_validator(mode="before")
    @classmethod
    def _from_number(cls, given: Any) -> Any:
        return given if isinstance(given, dict) else dict.fromkeys(cls.model_fields, given)

    @model_validator(mode="after")
    def _limits_enclose(self) -> Self:
        if not self.lower <= self.estimate <= self.upper:
            raise ValueError("the estimate must lie between lower and upper")
        return self


class Assay(TestAccuracy):
    half_life_days: HalfLife | None = None
    offset: float = Field(default=0, ge=0)
    positive_from: float | None = None
    equivocal_from: float | None = None
    equivocal: Literal["negative", "positive"] | None = None

    @model_validator(mode="after")
    def _cut_offs_in_order(self) -> Self:
        low, high = self.equivocal_from, self.positive_from
        if low is not None and high is not None and low > high:
            raise ValueError("equivocal_from is above positive_from. Swap them")
        return self

    def row(self, name: str) -> dict[str, Any]:
        row: dict[str, Any] = {"assay": name, **self.model_dump(include=set(_ASSAYS))}
        for measure in ("sensitivity", "specificity"):
            if stated := getattr(self, measure):
                row[measure] |= dict(zip(("n_right", "n_wrong"), stated.as_panel(), strict=True))
        return row


class Window(Period):
    start_date: Date
    end_date: Date


class ReferenceLevels(Section):
    ethnicity: str | None = None
    region: str | None = None
    age_group: str | None = None


class Collection(Section):
    age_groups: AgeGroups | None = None
    max_age: Age | None = None
    windows: list[Window] = []
    reference: ReferenceLevels = ReferenceLevels()


class SerologySettings(Collection, SourceSection):
    assays: dict[str, Assay] = {}
    collections: dict[str, Collection] = {}
    terms: Terms = []
    analyses: Words = []
    seroreversion: bool = False
    first_infections: Date | None = None

    @field_validator("analyses")
    @classmethod
    def _known_analyses(cls, names: list[str]) -> list[str]:
        for name in (given for given in names if given not in ANALYSES):
            raise ValueError(f"unknown analysis '{name}'. {suggestion(name, ANALYSES)}")
        return names

    @model_validator(mode="after")
    def _time_needs_a_trend(self) -> Self:
        if "trend" not in self.analyses and any(
            effect(term).time != "constant" for term in self.terms
        ):
            raise ValueError(
                "terms: a window is fitted as a whole, so no term can have `time` unless trend is "
                "among the analyses"
            )
        return self

    def assay(self, name: str) -> Assay:
        return next((assay for key, assay in self.assays.items() if key.lower() == name), Assay())

    def factors_used(self) -> dict[str, list[str]]:
        return {"serology.terms": [name for term in self.terms for name in effect(term).factors]}

    def uses_areas(self, settings: Any = None) -> bool:
        return "local" in self.analyses or AREA in self.factors_used()["serology.terms"]

    def columns(self) -> Columns:
        return {
            "serology_factors": (self.factors_used()["serology.terms"], "varchar[]"),
            "serology_analyses": (self.analyses, "varchar[]"),
            "serology_uses_areas": (self.uses_areas(), "boolean"),
        }

    def tables(self, settings: Any) -> dict[str, Rows]:
        assays = [assay.row(name) for name, assay in self.assays.items()]
        collections = [
            {"collection": name, **collection.model_dump()}
            for name, collection in self.resolved().items()
        ]
        return {"assays": (assays, _ASSAYS), "collections": (collections, _COLLECTIONS)}

    def resolved(self) -> dict[str | None, Collection]:
        """Each named collection's settings over the general ones, which stand under None."""
        general = Collection(**{key: getattr(self, key) for key in Collection.model_fields})
        named = {
            name: general.model_copy(
                update={key: getattr(collection, key) for key in collection.model_fields_set}
            )
            for name, collection in self.collections.items()
        }
        return {None: general} | named

    @model_validator(mode="after")
    def _ages_in_order(self) -> Self:
        for name, collection in self.resolved().items():
            groups, max_age = collection.age_groups, collection.max_age
            if groups and max_age is not None and max_age < groups[-1]:
                where = f" for {name}" if name else ""
                raise ValueError(f"max_age is below the last of age_groups{where}. Raise it")
        return self


SECTION = SerologySettings
