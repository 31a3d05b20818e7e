"""Checks of a fit against its data. Their unit is a week of one region and age group."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from episurvey.fits.job import estimates
from episurvey.model.survey import ALL, Survey
from episurvey.stats.arrays import Floats, Ints, Singles
from episurvey.stats.psis import leave_one_out
from episurvey.stats.summary import interval

_KEYS = ["date", "region", "age_group"]


@dataclass(frozen=True)
class Units:
    table: pd.DataFrame  # their keys, n_tested and n_positive
    expected: Floats  # units x draws: positives
    log_likelihood: Floats  # units x draws: Bernoulli, so comparable whatever a model's cells

    @classmethod
    def of(cls, survey: Survey, chances: Iterable[Singles]) -> "Units":
        labels, group = survey.population.groups(_KEYS[1:])
        weekday = survey.first_date.weekday()
        key = (survey.day + weekday) // 7 * len(labels) + group[survey.cell]
        distinct, unit = np.unique(key, return_inverse=True)
        week, label = np.divmod(distinct, len(labels))
        table = pd.DataFrame(labels).iloc[label].reset_index(drop=True)
        table["date"] = np.datetime64(survey.first_date) - weekday + 7 * week
        table["n_tested"] = np.bincount(unit, survey.tested)
        table["n_positive"] = np.bincount(unit, survey.positive)
        has_positives = np.flatnonzero(survey.positive)
        tested, negative = (
            _sums(unit, n) for n in (survey.tested, survey.tested - survey.positive)
        )
        positive = _sums(unit, survey.positive)[:, has_positives]
        expected, logs = [], []
        for p in (chunk.clip(1e-30, 1 - 1e-7) for chunk in chances):
            expected.append(tested @ p)
            logs.append(positive @ np.log(p[has_positives]) + negative @ np.log1p(-p))
        return cls(table, np.hstack(expected, dtype=float), np.hstack(logs, dtype=float))

    def rows(self, outcome: str, design_effect: float, rng: np.random.Generator) -> pa.Table:
        """Posterior predictive intervals for units and their margins, and units' PSIS-LOO scores.

        Clustered swabs are replicated as fewer independent ones, by the design effect.
        """
        tested = self.table["n_tested"].to_numpy()[:, None]
        sizes = np.round(tested / design_effect).clip(min=1).astype(np.int64)
        replicated = rng.binomial(sizes, (self.expected / tested).clip(0, 1)) * (tested / sizes)
        names = "elpd", "optimism", "pareto_k"
        scores = dict(zip(names, leave_one_out(self.log_likelihood), strict=True))
        varying = [name for name in _KEYS[1:] if (self.table[name] != ALL).any()]
        tables = []
        for summed in dict.fromkeys([(), *((name,) for name in varying), tuple(varying)]):
            groups = self.table.assign(**dict.fromkeys(summed, ALL)).groupby(_KEYS, sort=False)
            table, total = groups.sum().reset_index(), _sums(groups.ngroup().to_numpy())
            size = table["n_tested"].to_numpy()[:, None]
            figures = interval(total @ replicated / size)
            figures["estimate"] = total @ self.expected.mean(axis=1) / size[:, 0]
            columns = {name: table[name].to_numpy() for name in table} | figures
            columns["date"] = columns["date"].astype("datetime64[D]")
            unit_scores = {} if summed else scores
            tables.append(estimates(quantity="check", outcome=outcome, **columns, **unit_scores))
        return pa.concat_tables(tables)


def _sums(group: Ints, weight: Floats | None = None) -> sparse.csr_array:
    """The matrix that sums rows by group, with these weights."""
    values = np.ones(len(group)) if weight is None else weight.astype(np.float32)
    return sparse.csr_array((values, (group, np.arange(len(group)))))
