"""The swab analyses, as data."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SeparateSmooths:
    """Pouwels et al. (2021): a smooth of time for each stratum, and fixed age effects."""

    k: int = 10
    sd_floor: float = 4.0


@dataclass(frozen=True)
class SharedTrend:
    """A national smooth, from which strata and age groups drift."""

    days_per_trend_function: int = 10
    days_per_deviation_function: int = 14
    length_scale_days: float = 45.0


@dataclass(frozen=True)
class Analysis:
    name: str
    model: SeparateSmooths | SharedTrend
    uses_design_effect: bool
    outcome: str = "positive"


ANALYSES = {
    analysis.name: analysis
    for analysis in (
        Analysis("main", SharedTrend(), uses_design_effect=True),
        Analysis("paper", SeparateSmooths(), uses_design_effect=False),
    )
}
