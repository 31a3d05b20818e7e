"""The swab analyses, as data."""

from dataclasses import dataclass, replace
from functools import partial


@dataclass(frozen=True)
class SeparateSmooths:
    """Pouwels et al. (2021): a smooth of time for each stratum, and fixed age effects."""

    k: int = 10
    sd_floor: float | None = 4.0  # None for rstanarm's default prior on a smooth's SD


@dataclass(frozen=True)
class SharedTrend:
    """A national smooth, from which strata, age groups and any ethnic groups drift."""

    days_per_trend_function: int = 10
    days_per_deviation_function: int = 14
    length_scale_days: float = 45.0
    strata_drift: bool = True


@dataclass(frozen=True)
class Analysis:
    """With a `model` it is a poststratified curve for each outcome. Others have their own jobs."""

    name: str
    model: SeparateSmooths | SharedTrend | None = None
    needs: tuple[str, ...] = ()  # features of the study, as int_swab_plan names them
    outcomes: tuple[str, ...] = ("positive",)
    rows: str | None = None  # a dataset of int_swab_outcomes, where it is not the outcome's
    last_days: int | None = None
    uses_design_effect: bool = False
    splits_boosted_areas: bool = True
    adjusts_for_test: bool = False
    baseline: str | None = None  # what results.sensitivity compares it with

    def dataset(self, outcome: str) -> str:
        return self.rows or outcome


_MAIN = Analysis("main", SharedTrend(), uses_design_effect=True)
_PAPER = Analysis("paper", SeparateSmooths())
_like_main = partial(replace, _MAIN, baseline="main")
_like_paper = partial(replace, _PAPER, baseline="paper")
_SEVEN_WEEKS = 49

ANALYSES = {
    analysis.name: analysis
    for analysis in (
        _MAIN,
        _PAPER,
        _like_main(name="recent", last_days=_SEVEN_WEEKS),
        _like_paper(name="paper_recent", last_days=_SEVEN_WEEKS),
        replace(
            _MAIN, name="symptoms", needs=("symptoms",), outcomes=("symptomatic", "asymptomatic")
        ),
        replace(
            _MAIN,
            name="evidence",
            needs=("ct_values",),
            outcomes=("evidence_high", "evidence_moderate", "evidence_low"),
        ),
        _like_main(name="with_ethnicity", needs=("population_ethnicity",), rows="with_ethnicity"),
        _like_main(name="one_per_household", needs=("households",), rows="one_per_household"),
        _like_main(name="test_adjusted", needs=("test_accuracy",), adjusts_for_test=True),
        *(_like_paper(name=f"paper_k{k}", model=SeparateSmooths(k=k)) for k in (6, 8, 12)),
        *(
            _like_paper(name=f"paper_prior{sd}", model=SeparateSmooths(sd_floor=sd))
            for sd in (2, 3)
        ),
        _like_paper(
            name="paper_preprint", model=SeparateSmooths(5, None), splits_boosted_areas=False
        ),
        Analysis("risk_factors", needs=("adults",)),
        Analysis("risk_trends", needs=("risk_answers",)),
        Analysis("age_surface", needs=("visits",)),
        Analysis("symptom_ordinal", needs=("symptoms", "adults", "job_answers")),
    )
}
