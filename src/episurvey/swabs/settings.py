"""The settings for swabs."""

import re
from itertools import chain
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, field_validator, model_validator

from episurvey.assumptions import TestAccuracy
from episurvey.errors import suggestion
from episurvey.model.spec import effect
from episurvey.sections import AgeGroups, Columns, Period, Rows, Section, SourceSection, Words
from episurvey.swabs.analyses import ANALYSES, Analysis
from episurvey.swabs.own_models import ModelSettings
from episurvey.swabs.pathogens import PathogenSettings, VariantSettings, name_key

_PATHOGENS = (
    "struct(name varchar, result varchar, has_curve boolean, has_generation_time boolean)[]"
)
_ANALYSES, _AGE_GROUPS = ["main", "paper"], [2, 12, 17, 25, 35, 50, 70]


_Shares = Annotated[
    list[Annotated[float, Field(gt=0, lt=1)]],
    BeforeValidator(lambda given: [given] if isinstance(given, int | float) else given),
    AfterValidator(lambda shares: sorted(set(shares))),
]


class PlanningSettings(Section):
    precision: _Shares = [0.1, 0.2, 0.3]
    rise: list[Annotated[float, Field(gt=0, le=100)]] = [0.25, 0.5, 1.0]


class SwabSettings(Period, SourceSection):
    template = f"""\
swabs:
  # analyses: [{", ".join(_ANALYSES)}]    # or: all
  # age_groups: {_AGE_GROUPS}    # lower bounds
  # start_date: 2020-04-26
  # end_date: 2020-11-01
"""

    analyses: Words = _ANALYSES
    age_groups: AgeGroups = _AGE_GROUPS
    design_effect: float | None = Field(default=None, ge=1, le=1000)
    ct_threshold: float | None = Field(default=None, gt=0, le=60)
    risk_factors: Period = Period()
    test_accuracy: TestAccuracy = TestAccuracy()
    models: dict[str, ModelSettings] = {}
    pathogens: dict[str, PathogenSettings] = {}
    forecast_days: int = Field(default=14, ge=0, le=56)
    thresholds: _Shares = []
    planning: PlanningSettings = PlanningSettings()

    @field_validator("models")
    @classmethod
    def _free_names(cls, models: dict[str, ModelSettings]) -> dict[str, ModelSettings]:
        taken = {*ANALYSES, "all", "serology_mrp", "backtest", "variants"}
        for name in models:
            if name.lower() in taken or not re.fullmatch(r"\w[\w-]{0,59}", name):
                raise ValueError(
                    f"'{name}' cannot name a model. Choose a name that no other analysis has, of "
                    "letters, digits and _"
                )
            taken.add(name.lower())
        return models

    @model_validator(mode="after")
    def _known_analyses(self) -> Self:
        known = [*ANALYSES, *self.models, "all"]
        for name in self.analyses:
            if name not in known:
                raise ValueError(f"analyses: unknown analysis '{name}'. {suggestion(name, known)}")
        return self

    @field_validator("test_accuracy")
    @classmethod
    def _better_than_chance(cls, stated: TestAccuracy) -> TestAccuracy:
        measures = stated.sensitivity, stated.specificity
        if sum(measure.estimate if measure else 1 for measure in measures) <= 1:
            raise ValueError("such a test is no better than chance. Give shares, such as 0.95")
        return stated

    @field_validator("pathogens")
    @classmethod
    def _distinct(cls, pathogens: dict[str, PathogenSettings]) -> dict[str, PathogenSettings]:
        columns = [pathogen.result for pathogen in pathogens.values() if pathogen.result]
        if len(set(map(name_key, pathogens)) - {""}) < len(pathogens):
            raise ValueError("give each pathogen a name of its own")
        if len(set(columns)) < len(columns) or 0 < len(columns) < len(pathogens):
            raise ValueError(
                "give each a `result` column of its own, or else none. `result: result` is the "
                "usual column, or the Ct values"
            )
        for pathogen in pathogens.values():
            cls._better_than_chance(pathogen.test_accuracy)
        return pathogens

    def results(self) -> list[str]:
        return [pathogen.result for pathogen in self.pathogens.values() if pathogen.result]

    def named(self) -> list[str]:
        """By default, the study's own models run as well."""
        is_default = "analyses" not in self.model_fields_set
        return [*self.analyses, *(self.models if is_default else ())]

    def asked(self, settings: Any) -> list[Analysis]:
        """The analyses to run, in their order of precedence for the headline."""
        named, declared = self.named(), list(settings.factors)
        custom = [model.analysis(name, declared) for name, model in self.models.items()]
        custom.sort(key=lambda a: named.index(a.name) if a.name in named else len(named))
        others = sorted(set(ANALYSES) - {"main", "paper"})
        ordered = [ANALYSES["main"], *custom, *(ANALYSES[name] for name in ("paper", *others))]
        is_all = "all" in named
        return [a for a in ordered if a.name in named or (is_all and a.name != "local")]

    def uses_areas(self, settings: Any) -> bool:
        return any(analysis.has_areas for analysis in self.asked(settings))

    def factors_used(self) -> dict[str, list[str]]:
        return {
            f"swabs.models.{name}": [
                *(factor for term in model.terms for factor in effect(term).factors),
                *(factor for grouping in model.report_by for factor in grouping),
            ]
            for name, model in self.models.items()
        }

    def outcomes(self) -> list[str]:
        return [model.outcome for model in self.models.values() if model.outcome]

    def files(self) -> dict[str, str]:
        return {f"swabs.models.{k}.python": v.python for k, v in self.models.items() if v.python}

    def check_against(self, settings: Any) -> None:
        for analysis in self.asked(settings):
            spec, place = analysis.spec, f"swabs.models.{analysis.name}"
            if spec is None:
                continue
            for name in chain.from_iterable(analysis.report_by):
                if name not in spec.factors:
                    raise ValueError(
                        f"{place}: it cannot be reported by {name}, which none of its terms has. "
                        "Add that to `terms`"
                    )
            if spec.smoothness.length_scale_days is None and settings.sampler.engine == "nuts":
                raise ValueError(
                    f"{place}: the engine nuts cannot learn a length scale. Set sampler.engine to "
                    "auto, laplace or pymc"
                )

    def columns(self) -> Columns:
        accuracies = [
            self.test_accuracy,
            *(pathogen.test_accuracy for pathogen in self.pathogens.values()),
        ]
        pathogens = [
            {"name": name, "result": pathogen.result, "has_curve": bool(pathogen.detection_curve)}
            | {"has_generation_time": "generation_time" in pathogen.model_fields_set}
            for name, pathogen in self.pathogens.items()
        ]
        return {
            "swab_age_groups": (self.age_groups, "integer[]"),
            "swab_start_date": (self.start_date, "date"),
            "swab_end_date": (self.end_date, "date"),
            "risk_start_date": (self.risk_factors.start_date, "date"),
            "risk_end_date": (self.risk_factors.end_date, "date"),
            "has_test_accuracy": (any(stated.model_fields_set for stated in accuracies), "boolean"),
            "pathogens": (pathogens, _PATHOGENS),
            "planned_precisions": (self.planning.precision, "double[]"),
            "planned_rises": (sorted(set(self.planning.rise)), "double[]"),
            "ct_threshold": (self.ct_threshold, "double"),
        }

    def tables(self, settings: Any) -> dict[str, Rows]:
        rows = []
        for place, analysis in enumerate(self.asked(settings)):
            effects = analysis.spec.effects if analysis.spec else ()
            can_be_headline = analysis.spec and analysis.outcomes == ("positive",)
            outcomes = [{"outcome": o, "dataset": analysis.dataset(o)} for o in analysis.outcomes]
            rows.append(
                {
                    "analysis": analysis.name,
                    "baseline": analysis.baseline,
                    "is_named": analysis.name in self.named(),
                    "needs": [*analysis.needs, *(["areas"] if analysis.has_areas else [])],
                    "outcomes": outcomes,
                    "precedence": place if can_be_headline else None,
                    "is_own": analysis.name in self.models,
                    "terms": [term.name.split(":") for term in effects],
                }
            )
        types = {
            "analysis": "varchar",
            "baseline": "varchar",
            "is_named": "boolean",
            "needs": "varchar[]",
            "outcomes": "struct(outcome varchar, dataset varchar)[]",
            "precedence": "integer",
            "is_own": "boolean",
            "terms": "varchar[][]",
        }
        return {"analyses": (rows, types)}


SECTION = SwabSettings
MORE_SECTIONS = {"variants": VariantSettings}
