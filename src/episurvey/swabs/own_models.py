"""The settings of a study's own models, and the analyses that they make."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from episurvey.declared import BUILT_IN, RESERVED
from episurvey.errors import suggestion
from episurvey.model.spec import Spec, parts_of
from episurvey.sections import Section, Terms, Words
from episurvey.stats.priors import SD, exponential, fixed, half_normal
from episurvey.swabs.analyses import ANALYSES, Analysis

_PRIORS: dict[str, Callable[[float], SD]] = {
    prior.__name__: prior for prior in (half_normal, exponential, fixed)
}
_Scale = Annotated[float, Field(gt=0, le=100)]
_Days = Annotated[float, Field(ge=2, le=3660)]


class PriorSettings(Section):
    """For the SD of a term's effects. A bare number is a half-normal's scale."""

    half_normal: _Scale | None = None
    exponential: _Scale | None = None
    fixed: _Scale | None = None
    floor: Annotated[float, Field(ge=0, le=100)] = 0

    @model_validator(mode="before")
    @classmethod
    def _from_number(cls, given: Any) -> Any:
        return given if isinstance(given, dict) else {"half_normal": given}

    @model_validator(mode="after")
    def _just_one(self) -> Self:
        if len(self.model_fields_set - {"floor"}) != 1:
            raise ValueError("give one of half_normal, exponential and fixed")
        if self.fixed and self.floor:
            raise ValueError("a fixed SD has no floor. Remove one of the two")
        return self

    def sd(self) -> SD:
        (name,) = self.model_fields_set - {"floor"}
        sd = _PRIORS[name](getattr(self, name))
        return replace(sd, floor=sd.floor + self.floor)


class SmoothnessSettings(Section):
    trend_days: _Days | None = None
    drift_days: _Days | None = None
    length_scale_days: _Days | Literal["learn"] | None = None
    n_functions: int | None = Field(default=None, ge=3, le=100)

    def changes(self) -> dict[str, Any]:
        given = self.model_dump(exclude_none=True)
        return {name: None if value == "learn" else value for name, value in given.items()}


class ModelSettings(Section):
    like: str = "main"
    terms: Terms = []
    report_by: Annotated[list[Words], BeforeValidator(lambda v: [v] if type(v) is str else v)] = []
    outcome: str | None = None
    priors: dict[str, PriorSettings] = {}
    link: Literal["cloglog", "logit"] | None = None
    smoothness: SmoothnessSettings = SmoothnessSettings()
    python: str | None = None

    @field_validator("like")
    @classmethod
    def _is_a_curve(cls, name: str) -> str:
        curves = [analysis.name for analysis in ANALYSES.values() if analysis.spec]
        if name not in curves:
            raise ValueError(f"'{name}' is no built-in curve. {suggestion(name, curves)}")
        return name

    @field_validator("outcome")
    @classmethod
    def _is_a_column(cls, name: str) -> str | None:
        if name in RESERVED or name in BUILT_IN:
            raise ValueError(f"'{name}' cannot be an outcome. Name a yes-or-no column")
        return None if name == "positive" else name

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.python and (unused := self.model_fields_set & {"priors", "link", "smoothness"}):
            raise ValueError(f"a Python model sets its own {min(unused)}. Remove that setting")
        if self.python and ANALYSES[self.like].adjusts_for_test:
            raise ValueError(
                "a Python model is not adjusted for the test unless it does so itself. Use "
                "like: main"
            )
        if self.outcome and ANALYSES[self.like].rows:
            raise ValueError(f"{self.like} has no other outcome. Use like: main")
        names = [effect.name for effect in self._spec([]).effects]
        for term in self.priors:
            if parts_of(term) not in map(parts_of, names):
                raise ValueError(
                    f"priors: the model has no term '{term}'. {suggestion(term, names)}"
                )
        return self

    def analysis(self, name: str, declared: list[str]) -> Analysis:
        like, spec = ANALYSES[self.like], self._spec(declared)
        analysis = replace(like, name=name, spec=spec, baseline=self.like, python=self.python)
        if self.outcome:
            rows = f"column: {self.outcome}"
            analysis = replace(
                analysis, outcomes=(self.outcome,), rows=rows, needs=(*like.needs, rows)
            )
        return replace(analysis, report_by=tuple(map(tuple, self.report_by)))

    def _spec(self, declared: list[str]) -> Spec:
        """A Python model is given the factors of its terms, or with none, every declared one."""
        like = ANALYSES[self.like].spec
        assert like
        spec = like.with_terms(self.terms or (declared if self.python else []))
        spec = spec.with_priors({term: prior.sd() for term, prior in self.priors.items()})
        smoothness = replace(spec.smoothness, **self.smoothness.changes())
        is_exact = spec.is_exact and smoothness.length_scale_days is not None
        return replace(spec, link=self.link or spec.link, smoothness=smoothness, is_exact=is_exact)
