"""The swab analyses, as data."""

from dataclasses import dataclass, replace
from functools import partial

from episurvey.model.spec import AREA, Effect, Smoothness, Spec, effect
from episurvey.stats.priors import SD, exponential, fixed, half_normal

# Where a curve looks straight or its groups alike, an SD with no floor shrinks to nothing, and the
# intervals leave no room for what the swabs are too few to show.
_TREND = effect("time", half_normal(0.1, floor=0.02)), Effect((), "slope", fixed(0.1))
_DRIFTS = [effect(f"{name}:time", half_normal(1, floor=0.1)) for name in ("age_group", "region")]
_SEX, _INTERCEPT = effect("sex", fixed(0.5), "contrast"), Effect(sd=fixed(2.5))
_TYPICAL_LOG_RATE = -4.0


def _shared_trend(*effects: Effect, fixed: tuple[Effect, ...] = ()) -> Spec:
    """A smooth of time, from which these effects deviate."""
    return Spec((*effects, *_TREND, *fixed, _INTERCEPT), offset=_TYPICAL_LOG_RATE)


def _separate_smooths(k: int = 10, sd: SD = half_normal(1, floor=4)) -> Spec:  # noqa: B008
    """Pouwels et al. (2021): a smooth of time for each stratum, and fixed age effects."""
    levels = (effect(name, exponential(1), "independent") for name in ("age_group", "region"))
    effects = (*levels, Effect(("region",), "smooth", sd), _SEX, _INTERCEPT)
    return Spec(effects, smoothness=Smoothness(n_functions=k), is_exact=True)


# Their priors were chosen on REACT-1's rounds of 2020, and on the simulator's seeds 1-5 and
# 101-112.
_LAST_DAYS = Effect((), "turn", exponential(0.05)), Effect((), "daily", half_normal(0.06))
MAIN = _shared_trend(*_LAST_DAYS, *_DRIFTS, fixed=(_SEX,))
LOCAL = MAIN.with_terms([f"{AREA}:time"])
RISK_TREND = _shared_trend(effect("level:time"), effect("region"))
AGE_SURFACE = _shared_trend(effect("age:time", coding="years"))


@dataclass(frozen=True)
class Analysis:
    """With a `spec`, a poststratified curve for each outcome. `jobs.py` makes the others' jobs."""

    name: str
    spec: Spec | None = None
    needs: tuple[str, ...] = ()  # features of the study, as int_swab_plan names them
    outcomes: tuple[str, ...] = ("positive",)
    rows: str | None = None  # a dataset of int_swab_outcomes, where it is not the outcome's
    last_days: int | None = None
    uses_design_effect: bool = False
    splits_boosted_areas: bool = True
    adjusts_for_test: bool = False
    baseline: str | None = None  # what results.sensitivity compares it with
    report_by: tuple[tuple[str, ...], ...] = ()  # besides the whole, regions and age groups
    python: str | None = None  # a file whose model stands in for the spec's

    @property
    def has_areas(self) -> bool:
        return self.spec is not None and AREA in self.spec.factors

    def dataset(self, outcome: str) -> str:
        return self.rows or outcome


_MAIN = Analysis("main", MAIN, uses_design_effect=True)
_PAPER = Analysis("paper", _separate_smooths(), needs=("few_strata",))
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
        _like_main(
            name="with_ethnicity",
            spec=MAIN.with_terms(["ethnicity:time"]),
            needs=("population_ethnicity",),
            rows="with_ethnicity",
        ),
        _like_main(name="local", spec=LOCAL),
        _like_main(name="one_per_household", needs=("households",), rows="one_per_household"),
        _like_main(name="test_adjusted", needs=("test_accuracy",), adjusts_for_test=True),
        *(_like_paper(name=f"paper_k{k}", spec=_separate_smooths(k)) for k in (6, 8, 12)),
        *(
            _like_paper(name=f"paper_prior{sd}", spec=_separate_smooths(sd=half_normal(1, sd)))
            for sd in (2, 3)
        ),
        _like_paper(
            name="paper_preprint",
            spec=_separate_smooths(5, exponential(1)),
            splits_boosted_areas=False,
        ),
        Analysis("risk_factors", needs=("adults",)),
        Analysis("risk_trends", needs=("risk_answers",)),
        Analysis("age_surface", needs=("ages",)),
        Analysis("symptom_ordinal", needs=("symptoms", "adults", "job_answers")),
    )
}
