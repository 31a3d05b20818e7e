"""A simulated season of three pathogens.

The first one's total halves as the risk factors fade, and is then level as a variant takes over.
"""

from dataclasses import replace

import numpy as np

from episurvey.simulate.columns import labels
from episurvey.simulate.country import AGES, Country
from episurvey.simulate.epidemic import Epidemic
from episurvey.simulate.truth import Truth, margins_by
from episurvey.simulate.world import World
from episurvey.swabs.simulate import variants
from episurvey.swabs.simulate.cohort import draw_cohort
from episurvey.swabs.simulate.infections import draw_infections, pair_with_visits
from episurvey.swabs.simulate.records import RESULTS, visit_records

SETTINGS = {
    "analyses": ["main"],
    "pathogens": {
        "SARS-CoV-2": {"result": "result"},
        "Influenza": {"result": "flu"},
        "RSV": {"result": "rsv"},
    },
}
# Each one's daily exposures at five evenly spaced dates, and its log rate at the ages 0, 10 and 70.
_COURSES = {
    "SARS-CoV-2": ([7e-4, 8e-4, 7e-4, 7.5e-4, 7.5e-4], [-0.2, 0.1, -0.3]),
    "Influenza": ([2e-5, 2e-5, 4e-5, 2e-4, 1.6e-3], [0.5, 0.6, -0.5]),
    "RSV": ([3e-5, 1e-4, 5e-4, 9e-4, 2e-4], [1.5, 0.0, -0.2]),
}
_VOID = 0.01


def write_winter(world: World, size: int, ages: list[int], rng: np.random.Generator) -> None:
    country = world.country
    people, visits = draw_cohort(country, size, rng)
    epidemics = {
        name: _epidemic(country, world.truth.epidemic, *course, rng)
        for name, course in _COURSES.items()
    }
    first, *others = (
        draw_infections(country, epidemic, people, rng) for epidemic in epidemics.values()
    )
    columns = {}
    for name, infections in zip(("flu", "rsv"), others, strict=True):
        infection, visit, since = pair_with_visits(infections, visits)
        found = np.isin(np.arange(size), visit[infections.detectable[infection, since]])
        columns[name] = labels(RESULTS, np.where(rng.random(size) < _VOID, 2, found))
    shares = variants.draw_shares(len(country.regions), epidemics["RSV"].n_days, rng)
    lineage = variants.lineages(country, people, visits, shares, rng)
    table = visit_records(country, people, visits, first, rng, **columns, variant=lineage)
    world.write("inputs/visits", variants.sequenced(table, rng))
    truths = {name: Truth(country, epidemic).positivity() for name, epidemic in epidemics.items()}
    parts = variants.positivity_by_variant(country, truths["SARS-CoV-2"], shares)
    for file, key, values in (
        ("positivity", "pathogen", truths),
        ("variant_positivity", "variant", parts),
    ):
        world.write(f"truth/{file}", margins_by(key, country, values, ages))


def _epidemic(
    country: Country,
    like: Epidemic,
    levels: list[float],
    by_age: list[float],
    rng: np.random.Generator,
) -> Epidemic:
    corners = np.linspace(like.days[0], like.n_days, len(levels))
    regional = np.array(
        [
            np.interp(
                like.days - rng.uniform(-7, 7),
                corners,
                np.log(levels) + rng.normal(0, 0.12, len(levels)),
            )
            for _ in country.regions
        ]
    )
    logs = regional[country.district_region] + rng.normal(0, 0.2, (len(country.districts), 1))
    ages = np.exp(np.interp(AGES, [0, 10, 70], by_age))[:, None]
    return replace(like, by_district=np.exp(logs), by_age=np.broadcast_to(ages, like.by_age.shape))
