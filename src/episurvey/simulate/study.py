"""Writing a simulated study: its inputs, its settings and its true values."""

import shutil
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from threadpoolctl import threadpool_limits

from episurvey.paths import PROJECT
from episurvey.simulate import Plan, geography, vaccination
from episurvey.simulate.country import Country, load_country
from episurvey.simulate.epidemic import Epidemic, draw_epidemic
from episurvey.simulate.local import Districts
from episurvey.simulate.truth import Truth
from episurvey.simulate.waves import draw_waves
from episurvey.simulate.world import World
from episurvey.sources import parts, source_names
from episurvey.study import Study

_TOTALS = PROJECT / "seeds" / "england_population_totals.csv"
_HEADING = "# Made by `episurvey simulate`. truth/ holds the true values of the simulated inputs.\n"


def simulate_study(folder: Path, plan: Plan) -> Study:
    study = Study.create(folder)
    try:
        with threadpool_limits(1):  # on a busy machine, BLAS's threads only wait for each other
            _write_study(study, plan)
    except BaseException:
        shutil.rmtree(study.inputs)  # it was empty, and half of it would pass for a study
        raise
    return study


def planned_epidemic(country: Country, plan: Plan, rng: np.random.Generator) -> Epidemic:
    if plan.panel_days:
        epidemic = draw_waves(country, plan.panel_days, rng)
    else:
        epidemic = draw_epidemic(country, rng, peaked=plan.peaked)
    return replace(epidemic, immune_days=plan.immune_days, vaccination=plan.vaccination)


def _write_study(study: Study, plan: Plan) -> None:
    """Each source has its own random stream, so the size of one does not change another."""
    names = source_names()
    epidemic_rng, *streams = np.random.default_rng(plan.seed).spawn(1 + len(names))
    country = load_country(_TOTALS)
    epidemic = planned_epidemic(country, plan, epidemic_rng)
    areas, districts = geography.areas_input(country), None
    if plan.local or plan.demo:
        districts = Districts.draw(country, epidemic, epidemic_rng)
        epidemic = districts.spread(epidemic)
        areas = areas.append_column("deprivation", [districts.deprivation.round(2)])
    world = World(plan, country, Truth(country, epidemic), study, districts)
    world.write("inputs/population", geography.population_input(_TOTALS, country))
    world.write("inputs/areas", areas)
    name = (
        "Demo: simulated surveys, with PHE's real serology counts"
        if plan.demo
        else "Simulated survey"
    )
    settings: dict[str, Any] = {"name": name, "simulated": True, "seed": plan.seed}
    if districts:
        (study.folder / "districts.geojson").write_text(districts.geojson(country))
        settings |= {"area_predictors": ["deprivation"], "report": {"map": "districts.geojson"}}
    if plan.vaccination:
        world.write("inputs/population_shares", vaccination.shares_input())
        settings["factors"] = {"vaccinated": {}}
    for source, simulate in parts("simulate", "simulate").items():
        if section := simulate(world, plan.sizes.get(source, 0), streams[names.index(source)]):
            settings[source] = section
    text = yaml.safe_dump(settings, sort_keys=False, default_flow_style=None)
    study.settings_file.write_text(_HEADING + text)
