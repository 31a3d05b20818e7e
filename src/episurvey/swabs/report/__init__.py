"""What the swab survey adds to the report."""

from collections.abc import Callable

from episurvey.report.parts import NO_FIGURE, NO_SECTION, NO_TABLE, Contribution, Section
from episurvey.report.source import Source
from episurvey.swabs.report import (
    checks,
    incidence,
    local,
    methods,
    models,
    pathogens,
    points,
    positivity,
    real_time,
    risk,
    rounds,
    variants,
)
from episurvey.swabs.report.pathogens import for_each, if_alone
from episurvey.swabs.report.rounds import unless_one_round


def _points_over_time(make: Callable[[Source], list[str]]) -> Callable[[Source], list[str]]:
    """Opening points for a survey of one pathogen, and of more than one round."""
    return if_alone(unless_one_round(make, []), [])


def _over_time(make: Callable[[Source], Section]) -> Callable[[Source], Section]:
    return unless_one_round(make, NO_SECTION)


REPORT = Contribution(
    points={
        4: pathogens.points,
        5: if_alone(rounds.points, []),
        10: _points_over_time(points.headline),
        11: variants.points,
        12: _points_over_time(real_time.points),
        15: if_alone(local.points, []),
        20: _points_over_time(points.incidence),
    },
    sections={
        5: pathogens.side_by_side,
        10: for_each(
            _over_time(positivity.section),
            _over_time(real_time.forecast),
            rounds.section,
            local.section,
        ),
        18: variants.sections,
        20: for_each(_over_time(positivity.ages), _over_time(models.own_models)),
        30: _over_time(positivity.symptoms),
        40: risk.section,
        70: for_each(_over_time(incidence.section)),
    },
    checks=[
        checks.sample,
        if_alone(unless_one_round(models.three_estimates, NO_FIGURE), NO_FIGURE),
        models.comparison,
        checks.sensitivity,
        if_alone(real_time.past_releases, NO_FIGURE),
        real_time.scores,
        if_alone(checks.revisions, NO_FIGURE),
        if_alone(real_time.planning, NO_TABLE),
    ],
    methods=methods.paragraph,
)
