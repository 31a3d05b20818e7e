"""A simulated household survey."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from episurvey.simulate import risk, vaccination
from episurvey.simulate.columns import labels
from episurvey.simulate.country import Country
from episurvey.simulate.epidemic import Epidemic
from episurvey.simulate.truth import margins, margins_by
from episurvey.simulate.world import World
from episurvey.stats.arrays import Floats
from episurvey.swabs.settings import SwabSettings
from episurvey.swabs.simulate import variants, winter
from episurvey.swabs.simulate.cohort import Visits, draw_cohort, draw_panel
from episurvey.swabs.simulate.infections import draw_infections
from episurvey.swabs.simulate.records import visit_records, with_noise_and_delays

_DEMO = {
    "analyses": ["main", "paper", "symptoms", "evidence", "risk_factors"],
    "risk_factors": {"end_date": "2020-06-28"},
    "thresholds": [0.015],
}
_BY_STATUS = {
    "analyses": ["main", "by_status"],
    "models": {"by_status": {"terms": ["vaccinated"], "report_by": ["vaccinated"]}},
}


def simulate(world: World, size: int, rng: np.random.Generator) -> dict[str, Any]:
    """Writes the inputs and their true values, and gives the source's settings."""
    if size and world.plan.winter:
        winter.write_winter(world, size, SwabSettings().age_groups, rng)
        return winter.SETTINGS
    if size:
        country, truth, ages = world.country, world.truth, SwabSettings().age_groups
        shares = None
        if world.plan.demo:
            shares = variants.draw_shares(len(country.regions), truth.epidemic.n_days, rng)
        visits = draw_visits(country, truth.epidemic, size, rng, world.plan.panel_days, shares)
        visits = with_noise_and_delays(visits, rng) if world.plan.noisy else visits
        positivity = truth.positivity()
        if shares is not None:
            visits = variants.sequenced(visits, rng)
            parts = variants.positivity_by_variant(country, positivity, shares)
            world.write("truth/variant_positivity", margins_by("variant", country, parts, ages))
        if districts := world.districts:
            sampled = pa.array(np.array(country.districts)[districts.is_sampled])
            visits = visits.filter(pc.is_in(visits["local_authority"].cast("string"), sampled))
            world.write(
                "truth/local_positivity", districts.true_values(country, positivity, ages[0])
            )
        world.write("inputs/visits", visits)
        world.write("truth/positivity", margins("positivity", country, positivity, ages))
        world.write("truth/incidence", margins("incidence", country, truth.incidence(), ages))
        world.write("truth/risk_factors", risk.true_effects())
    settings: dict[str, Any] = (_DEMO if world.plan.demo else {}) | (
        _BY_STATUS if world.plan.vaccination else {}
    )
    if world.districts:
        settings["analyses"] = [*settings.get("analyses", ["main"]), "local"]
    return settings


def draw_visits(
    country: Country,
    epidemic: Epidemic,
    size: int,
    rng: np.random.Generator,
    panel_days: int | None = None,
    variant_shares: Floats | None = None,
) -> pa.Table:
    planned = size * (2 if epidemic.vaccination else 1)
    if panel_days:
        people, visits = draw_panel(country, planned, panel_days, rng)
    else:
        people, visits = draw_cohort(country, planned, rng)
    further, vaccinated_on = {}, None
    if epidemic.vaccination:
        vaccinated_on = vaccination.draw_days(people.age, rng)
        # The vaccinated take part twice as often as the rest.
        is_vaccinated = vaccinated_on[visits.person] <= visits.day
        responds = is_vaccinated | (rng.random(len(visits.day)) < 0.5)
        visits = Visits(visits.person[responds][:size], visits.day[responds][:size])
        further["vaccinated"] = labels(("no", "yes"), is_vaccinated[responds][:size].astype(int))
    infections = draw_infections(country, epidemic, people, rng, vaccinated_on)
    if variant_shares is not None:
        further["variant"] = variants.lineages(country, people, visits, variant_shares, rng)
    return visit_records(country, people, visits, infections, rng, **further)
