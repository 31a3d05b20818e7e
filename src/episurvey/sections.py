"""The kinds of value and section that settings are made of."""

import re
from datetime import date
from itertools import pairwise
from typing import Annotated, Any, ClassVar, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    model_validator,
)

from episurvey.errors import suggestion


def _ascending(bounds: list[int]) -> list[int]:
    if any(first >= second for first, second in pairwise(bounds)):
        raise ValueError("list the lower bounds in rising order, each once, as in [2, 17, 50]")
    return bounds


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


def _iso_date(value: Any) -> Any:
    if isinstance(value, str) and not re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        raise ValueError(f"write '{value}' as year-month-day, as in 2020-11-02")
    return value


def _is_term(term: str) -> str:
    if not all(part.strip() for part in term.split(":")):
        raise ValueError(f"write the term '{term}' as in vaccinated, or \"vaccinated:time\"")
    return term


Age = Annotated[int, Field(ge=0, le=120)]
AgeGroups = Annotated[list[Age], Field(min_length=1), AfterValidator(_ascending)]
Words = Annotated[list[str], BeforeValidator(_listed)]
Terms = Annotated[list[Annotated[str, AfterValidator(_is_term)]], BeforeValidator(_listed)]
Date = Annotated[date, BeforeValidator(_iso_date)]
# Tables are described by DuckDB's names for their columns' types.
Columns = dict[str, tuple[Any, str]]
Rows = tuple[list[dict[str, Any]], dict[str, str]]


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        """A key with nothing after it takes its default."""
        if not isinstance(given, dict):
            return {} if given is None else given
        for key in given:
            if key not in cls.model_fields:
                raise ValueError(f"unknown key '{key}'. {suggestion(str(key), cls.model_fields)}")
        return {key: value for key, value in given.items() if value is not None}


class SourceSection(Section):
    """A source's section of `study.yml`, which stands under the source's name."""

    template: ClassVar[str] = ""  # its commented lines in a new study

    @classmethod
    def of(cls, settings: BaseModel) -> Self:
        return next(section for _, section in settings if isinstance(section, cls))

    def factors_used(self) -> dict[str, list[str]]:
        """The factors that its models name, by the setting that names them."""
        return {}

    def outcomes(self) -> list[str]:
        """The yes-or-no columns that its models fit."""
        return []

    def results(self) -> list[str]:
        """The further columns that hold a test's result. `result` is our own."""
        return []

    def files(self) -> dict[str, str]:
        """The files that it names, relative to the study, by the setting that names them."""
        return {}

    def check_against(self, settings: Any) -> None:
        """Raises `ValueError` where it is at odds with the other sections."""

    def columns(self) -> Columns:
        """Its columns of the one-row table of settings."""
        return {}

    def uses_areas(self, settings: Any) -> bool:
        """Whether any of its models has local areas."""
        return False

    def tables(self, settings: Any) -> dict[str, Rows]:
        """Its settings that take several rows, by the name of their table in the source."""
        return {}


class Period(Section):
    start_date: Date | None = None
    end_date: Date | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start_date and self.end_date and self.start_date > self.end_date:
            raise ValueError("start_date is after end_date. Swap them")
        return self
