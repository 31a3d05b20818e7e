"""What a study states of its tests and its pathogen: accuracy, detection and generation time."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from episurvey.sections import Section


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
        """The numbers of right and wrong results in a validation panel with about these limits."""
        size = 1e9
        if self.lower is not None and self.upper is not None:
            middle = (self.lower + self.upper) / 2
            size = max(1.0, 3.92**2 * middle * (1 - middle) / (self.upper - self.lower) ** 2 - 3.84)
        return self.estimate * size, (1 - self.estimate) * size


class TestAccuracy(Section):
    sensitivity: Accuracy | None = None
    specificity: Accuracy | None = None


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
