"""Writing a simulated study: its inputs, its settings and its true values."""

import shutil
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet
import yaml

from episurvey.paths import PROJECT
from episurvey.settings import Settings
from episurvey.simulate import Plan, app, geography, risk, serology, truth
from episurvey.simulate.cohort import draw_cohort
from episurvey.simulate.country import load_country
from episurvey.simulate.epidemic import draw_epidemic
from episurvey.simulate.infections import SYMPTOMATIC_SHARE, draw_infections
from episurvey.simulate.records import visit_records
from episurvey.study import Study

_SEEDS = PROJECT / "seeds"
_TOTALS = _SEEDS / "england_population_totals.csv"
_HEADING = "# Made by `episurvey simulate`. truth/ holds the true values of the simulated inputs.\n"


def simulate_study(folder: Path, plan: Plan) -> Study:
    study = Study.create(folder)
    try:
        _write_study(study, plan)
    except BaseException:
        shutil.rmtree(study.inputs)  # it was empty, and half of it would pass for a study
        raise
    return study


def _write_study(study: Study, plan: Plan) -> None:
    """Each source has its own random stream, so the size of one does not change another."""
    epidemic_rng, swab_rng, serology_rng, app_rng = np.random.default_rng(plan.seed).spawn(4)
    country = load_country(_TOTALS)
    epidemic = draw_epidemic(country, epidemic_rng, peaked=plan.peaked)
    exposures = truth.exposure_rates(country, epidemic)
    incidence = truth.expected_incidence(exposures)
    age_groups = Settings().swabs.age_groups

    def write(name: str, table: pa.Table) -> None:
        path = study.folder / f"{name}.csv"
        path.parent.mkdir(exist_ok=True)
        options = pyarrow.csv.WriteOptions(quoting_style="none", quoting_header="none")
        pyarrow.csv.write_csv(table, path, options)

    write("inputs/population", geography.population_input(_TOTALS, country))
    write("inputs/areas", geography.areas_input(country))
    if plan.swabs:
        people, visits = draw_cohort(country, plan.swabs, swab_rng)
        infections = draw_infections(country, epidemic, people, swab_rng)
        write("inputs/visits", visit_records(country, people, visits, infections, swab_rng))
        positivity = truth.expected_positivity(country, epidemic)
        write("truth/positivity", truth.margins("positivity", country, positivity, age_groups))
        write("truth/incidence", truth.margins("incidence", country, incidence, age_groups))
        write("truth/risk_factors", risk.true_effects())
    if plan.serology_samples:
        samples, true = serology.draw_serology(
            country, incidence, plan.serology_samples, serology_rng
        )
        write("inputs/serology_samples", samples)
        write("truth/seroprevalence", true)
    if plan.app_users:
        onsets = SYMPTOMATIC_SHARE * truth.expected_incidence(exposures, app.ONSET_DAYS)
        _write_batches(study, app.draw_app(country, onsets, plan.app_users, app_rng))
        write("truth/app_incidence", truth.margins("incidence", country, onsets, [0]))
        write("truth/app_areas", app.true_by_district(country, onsets))
        write("truth/app_recovery", app.true_recovery())
    if plan.demo:
        shutil.copyfile(_SEEDS / "phe_serology_counts.csv", study.inputs / "serology_counts.csv")
    text = yaml.safe_dump(_settings(plan), sort_keys=False, default_flow_style=None)
    study.settings_file.write_text(_HEADING + text)


def _write_batches(study: Study, batches: Iterable[dict[str, pa.Table]]) -> None:
    writers: dict[str, pyarrow.parquet.ParquetWriter] = {}
    with ExitStack() as stack:
        for tables in batches:
            for name, table in tables.items():
                if name not in writers:
                    writer = pyarrow.parquet.ParquetWriter(
                        study.inputs / f"{name}.parquet", table.schema
                    )
                    writers[name] = stack.enter_context(writer)
                writers[name].write_table(table)


def _settings(plan: Plan) -> dict[str, Any]:
    settings: dict[str, Any] = {
        "name": "Simulated survey",
        "simulated": True,
        "seed": plan.seed,
        "serology": {"age_groups": serology.AGE_GROUPS, "max_age": serology.MAX_AGE},
    }
    if plan.demo:
        settings["name"] = "Demo: simulated surveys, with PHE's real serology counts"
        settings["swabs"] = {
            "analyses": ["main", "paper", "symptoms", "evidence", "risk_factors"],
            "risk_factors": {"end_date": "2020-06-28"},
        }
        windows = [("2020-05-13", "2020-06-07"), ("2020-06-08", "2020-07-06")]
        settings["serology"]["collections"] = {
            "blood_donors": {"windows": [{"start_date": a, "end_date": b} for a, b in windows]}
        }
    return settings
