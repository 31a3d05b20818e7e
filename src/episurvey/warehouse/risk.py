"""The risk-factor and ordinal analyses, as jobs."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from duckdb import DuckDBPyRelation

from episurvey.fits.job import Job
from episurvey.settings import Settings
from episurvey.stats.arrays import Ints
from episurvey.stats.basis import each_level
from episurvey.swabs import risk
from episurvey.swabs.covariates import Factor, Rows, distinct
from episurvey.swabs.ordinal import OrdinalCells, fit_ordinal, ordinal_widening
from episurvey.warehouse.fits import sampling_of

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
        own, visits = _complete(table, factors)
        has_contacts = any(factor.name in risk.CONTACT_FACTORS for factor in visits.factors)
        if own.empty or (name == "model_3" and not has_contacts):
            continue
        household = _households(own)
        cells, cell = risk.collapse(visits)
        if name != "model_2":
            widening = risk.robust_widening(cells, cell, visits.positive, household)
            data: tuple[object, ...] = (cells, None, widening)
        elif own["has_household"].any():
            order = np.lexsort((visits.positive, cell, household))
            data = (visits.take(order), household[order], 1.0)
        else:
            continue
        arguments = (name, *data, sampling_of(settings))
        # Their cells are as fine as single visits, so none of these may leave the machine.
        yield Job(
            f"risk_factors: {name}", "risk_factors", risk.fit_risk_factors, arguments, local=True
        )


def ordinal_jobs(settings: Settings, covariates: DuckDBPyRelation) -> Iterator[Job]:
    own, visits = _complete(_read(covariates.filter("category is not null")), risk.JOB_FACTORS)
    if not visits.factors:
        return
    first, cell = distinct([visits.region, *(factor.level for factor in visits.factors)])
    counts, category = np.zeros((len(first), 3)), own["category"].to_numpy(np.int64)
    np.add.at(counts, (cell, category), 1)
    regions = each_level(visits.region.max() + 1)[visits.region[first]]
    cells = OrdinalCells(regions, visits.contrasts(first), visits.contrast_labels(), counts)
    widening = ordinal_widening(cells, cell, category, _households(own))
    arguments = (cells, widening, sampling_of(settings))
    yield Job("symptom_ordinal", "symptom_ordinal", fit_ordinal, arguments)


def _households(visits: pd.DataFrame) -> Ints:
    return np.unique(visits["cluster"], return_inverse=True)[1]


def _read(covariates: DuckDBPyRelation) -> pd.DataFrame:
    return covariates.to_arrow_table().to_pandas(strings_to_categorical=True, date_as_object=False)


def _complete(table: pd.DataFrame, factors: Sequence[str]) -> tuple[pd.DataFrame, Rows]:
    """The visits that have every one of those factors that vary."""
    used = [name for name in factors if table[name].nunique() > 1]
    own = table.dropna(subset=used)
    rows = Rows(
        region=_factor(own["region"], None).level,
        day=(own["date"] - own["date"].min()).dt.days.to_numpy(np.int64),
        age=own["age"].to_numpy(np.int64),
        factors=tuple(_factor(own[name], _REFERENCES.get(name, "no")) for name in used if len(own)),
        tested=np.ones(len(own)),
        positive=own["is_positive"].to_numpy(float),
    )
    return own, rows


def _factor(values: pd.Series, reference: str | None) -> Factor:
    sizes = {level: size for level, size in sorted(values.value_counts().items()) if size}
    if reference not in sizes:
        reference = max(sizes, key=sizes.__getitem__, default=None)
    levels = tuple(sorted(sizes, key=lambda level: level != reference))
    level = values.cat.set_categories(levels).cat.codes.to_numpy(np.int64)
    return Factor(str(values.name), levels, level)
