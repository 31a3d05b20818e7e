"""The kinds of value and section that settings are made of."""

import re
from datetime import date
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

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


Age = Annotated[int, Field(ge=0, le=120)]
AgeGroups = Annotated[list[Age], Field(min_length=1), AfterValidator(_ascending)]
Words = Annotated[list[str], BeforeValidator(_listed)]
Date = Annotated[date, BeforeValidator(_iso_date)]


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


class Period(Section):
    start_date: Date | None = None
    end_date: Date | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start_date and self.end_date and self.start_date > self.end_date:
            raise ValueError("start_date is after end_date. Swap them")
        return self


class Accuracy(Section):
    """A sensitivity or specificity: a number that is taken as exact, or one with 95% limits."""

    estimate: float = Field(gt=0, le=1)
    lower: float | None = Field(default=None, ge=0, le=1)
    upper: float | None = Field(default=None, ge=0, le=1)

    @model_validator(mode="before")
    @classmethod
    def _from_number(cls, given: Any) -> Any:
        return given if isinstance(given, dict) else {"estimate": given}

    @model_validator(mode="after")
    def _limits_enclose(self) -> Self:
        if self.lower is None and self.upper is None:
            return self
        if self.lower is None or self.upper is None or not self.lower < self.estimate <= self.upper:
            raise ValueError("give both lower and upper, with the estimate between them")
        return self

    def as_panel(self) -> tuple[float, float]:
        """Right and wrong results of a panel that would be about as certain."""
        size = 1e9
        if self.lower is not None and self.upper is not None:
            middle = (self.lower + self.upper) / 2
            size = max(1.0, 3.92**2 * middle * (1 - middle) / (self.upper - self.lower) ** 2 - 3.84)
        return self.estimate * size, (1 - self.estimate) * size


class TestAccuracy(Section):
    sensitivity: Accuracy | None = None
    specificity: Accuracy | None = None
