"""The risk-factor and ordinal analyses, as jobs."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from episurvey.fits.in_study import sampling_of
from episurvey.fits.job import Job
from episurvey.settings import Settings
from episurvey.stats.arrays import Ints
from episurvey.stats.basis import each_level
from episurvey.swabs import risk
from episurvey.swabs.covariates import Factor, Rows, distinct
from episurvey.swabs.ordinal import OrdinalCells, fit_ordinal, prepare_ordinal

# The paper's reference levels. Where a study lacks one, its commonest level stands in.
_REFERENCES = {
    "sex": "male",
    "work_location": "home",
    "ethnicity": "white",
    "household_size": "1",
    "n_children": "0",
}


def risk_factor_jobs(settings: Settings, covariates: DuckDBPyRelation) -> Iterator[Job]:
    table = _read(covariates)
    for name, factors in risk.MODELS.items():
        complete, visits = _complete_cases(table, factors)
        has_contacts = any(factor.name in risk.CONTACT_FACTORS for factor in visits.factors)
        if complete.empty or (name == "model_3" and not has_contacts):
            continue
        # Their cells are as fine as single visits, so none of these may leave the machine.
        job = partial(
            Job, f"risk_factors: {name}", "risk_factors", risk.fit_risk_factors, local=True
        )
        if name != "model_2":
            yield job(
                (name, visits, _households(complete), sampling_of(settings)), risk.prepare_cells
            )
        elif complete["has_household"].any():
            yield job((name, visits, _households(complete), 1.0, sampling_of(settings)))


def ordinal_jobs(settings: Settings, covariates: DuckDBPyRelation) -> Iterator[Job]:
    table = _read(covariates.filter("category is not null"))
    complete, visits = _complete_cases(table, risk.JOB_FACTORS)
    if not visits.factors:
        return
    first, cell = distinct([visits.region, *(factor.level for factor in visits.factors)])
    counts, category = np.zeros((len(first), 3)), complete["category"].to_numpy(np.int64)
    np.add.at(counts, (cell, category), 1)
    regions = each_level(int(visits.region.max()) + 1)[visits.region[first]]
    cells = OrdinalCells(regions, visits.contrasts(first), visits.contrast_labels(), counts)
    arguments = (cells, cell, category, _households(complete), sampling_of(settings))
    yield Job("symptom_ordinal", "symptom_ordinal", fit_ordinal, arguments, prepare_ordinal)


def _households(visits: pd.DataFrame) -> Ints:
    return np.unique(visits["cluster"], return_inverse=True)[1]


def _read(covariates: DuckDBPyRelation) -> pd.DataFrame:
    """Sorted, so that the order of the rows cannot reach a fit's fingerprint."""
    table = covariates.order("all").to_arrow_table()
    return table.to_pandas(strings_to_categorical=True, date_as_object=False)


def _complete_cases(table: pd.DataFrame, factors: Sequence[str]) -> tuple[pd.DataFrame, Rows]:
    """The visits with a value for every factor that varies, as a table and as a model's rows."""
    used = [name for name in factors if table[name].nunique() > 1]
    complete = table.dropna(subset=used)
    rows = Rows(
        region=_factor(complete["region"], None).level,
        day=(complete["date"] - complete["date"].min()).dt.days.to_numpy(np.int64),
        age=complete["age"].to_numpy(np.int64),
        factors=tuple(
            _factor(complete[name], _REFERENCES.get(name, "no")) for name in used if len(complete)
        ),
        tested=np.ones(len(complete)),
        positive=complete["is_positive"].to_numpy(float),
    )
    return complete, rows


def _factor(values: pd.Series, reference: str | None) -> Factor:
    sizes = {level: size for level, size in sorted(values.value_counts().items()) if size}
    if reference not in sizes:
        reference = max(sizes, key=sizes.__getitem__, default=None)
    levels = tuple(sorted(sizes, key=lambda level: level != reference))
    level = values.cat.set_categories(levels).cat.codes.to_numpy(np.int64)
    return Factor(str(values.name), levels, level)
