"""Writing a simulated study: its inputs, its settings and its true values."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from episurvey.paths import PROJECT
from episurvey.settings import Settings
from episurvey.simulate import DEFAULT_SWABS, truth
from episurvey.simulate.cohort import draw_cohort
from episurvey.simulate.country import load_country
from episurvey.simulate.epidemic import draw_epidemic
from episurvey.simulate.infections import draw_infections
from episurvey.simulate.records import visit_records
from episurvey.study import Study

_SETTINGS = """\
# Made by `episurvey simulate`. Every row is simulated, and truth/ holds the true values.
name: Simulated survey
simulated: true
seed: {seed}
"""


def simulate_study(folder: Path, n_swabs: int = DEFAULT_SWABS, seed: int = 1) -> Study:
    """The epidemic depends on the seed alone, so surveys of any size can share one truth."""
    study = Study.create(folder)
    epidemic_rng, swab_rng = np.random.default_rng(seed).spawn(2)
    country = load_country(PROJECT / "seeds" / "england_population_totals.csv")
    epidemic = draw_epidemic(country, epidemic_rng)
    people, visits = draw_cohort(country, n_swabs, swab_rng)
    infections = draw_infections(country, epidemic, people, swab_rng)
    age_groups = Settings().swabs.age_groups
    positivity = truth.expected_positivity(country, epidemic)
    tables = {
        "truth/positivity": truth.margins("positivity", country, positivity, age_groups),
        "inputs/visits": visit_records(country, people, visits, infections, swab_rng),
    }
    for name, table in tables.items():
        _write(table, study.folder / f"{name}.csv")
    study.settings_file.write_text(_SETTINGS.format(seed=seed))
    return study


def _write(table: pa.Table, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    options = pyarrow.csv.WriteOptions(quoting_style="none", quoting_header="none")
    pyarrow.csv.write_csv(table, path, options)
