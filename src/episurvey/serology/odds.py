"""Odds ratios from a logistic regression on counts, by maximum likelihood with Wald limits."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg, optimize, special

from episurvey.stats.arrays import Floats

_Z = special.ndtri(0.975)
_HOPELESS_SE = 10.0
_RIDGE = 1e-9  # keeps an inseparable level's variance finite, and huge
_ONE_SIDED = "no {}, so no finite odds ratio"

Level = tuple[str, str]


def odds_ratios(cells: pd.DataFrame, references: Mapping[str, str | None]) -> list[dict[str, Any]]:
    """One row for each level of the factors in `references` that vary.

    `cells` has those factors, `n_tested` and `n_positive`. Cells that lack a factor are left out.
    Unless it is named, a factor's reference is its level with the most samples.
    """
    factors = [factor for factor in references if cells[factor].nunique() > 1]
    cells = cells.dropna(subset=factors)
    totals = {factor: _totals(cells, factor) for factor in factors}
    cells, notes = _without_one_sided_levels(cells, factors)
    chosen = {f: _reference(cells, f, references[f]) for f in factors} if len(cells) else {}
    levels = [
        (factor, level)
        for factor, reference in chosen.items()
        for level in sorted(set(cells[factor]) - {reference})
    ]
    fitted = dict(zip(levels, zip(*_fit(cells, levels), strict=True), strict=True))
    rows = []
    for factor, table in totals.items():
        for level, counts in table.iterrows():
            row = {"factor": factor, "level": level, "is_reference": level == chosen.get(factor)}
            effect, error = fitted.get((factor, level), (0.0, np.inf))
            if row["is_reference"]:
                row["estimate"] = 1.0
            elif error < _HOPELESS_SE:
                limits = np.exp(effect + np.array([0, -_Z, _Z]) * error)
                row |= dict(zip(("estimate", "lower", "upper"), limits, strict=True))
            else:
                row["note"] = notes.get((factor, level), "cannot be told apart from other factors")
            rows.append(row | counts.to_dict())
    return rows


def _totals(cells: pd.DataFrame, factor: str) -> pd.DataFrame:
    return cells.groupby(factor)[["n_tested", "n_positive"]].sum()


def _without_one_sided_levels(
    cells: pd.DataFrame, factors: list[str]
) -> tuple[pd.DataFrame, dict[Level, str]]:
    """Drops levels with no positives or no negatives, with a note for each.

    Such a level's effect is infinite, and in that limit its cells do not move the other effects.
    """
    notes: dict[Level, str] = {}
    while True:
        found = {
            (factor, level): _ONE_SIDED.format("negatives" if positive else "positives")
            for factor in factors
            for level, tested, positive in _totals(cells, factor).itertuples()
            if positive in (0, tested)
        }
        if not found:
            return cells, notes
        notes |= found
        for factor, level in found:
            cells = cells[cells[factor] != level]


def _reference(cells: pd.DataFrame, factor: str, named: str | None) -> str:
    sizes = _totals(cells, factor)["n_tested"]
    return str(named if named in sizes.index else sizes.idxmax())


def _fit(cells: pd.DataFrame, levels: list[Level]) -> tuple[Floats, Floats]:
    """Each level's log odds ratio and its standard error."""
    if not levels:
        return np.zeros(0), np.zeros(0)
    x = np.column_stack([np.ones(len(cells)), *(cells[f] == level for f, level in levels)])
    tested, positive = cells["n_tested"].to_numpy(float), cells["n_positive"].to_numpy(float)

    def loss(beta: Floats) -> tuple[float, Floats]:
        eta = x @ beta
        value = tested @ np.logaddexp(0, eta) - positive @ eta
        return float(value), x.T @ (tested * special.expit(eta) - positive)

    def curvature(beta: Floats) -> Floats:
        p = special.expit(x @ beta)
        return (x.T * tested * p * (1 - p)) @ x + _RIDGE * np.eye(len(beta))

    start = np.zeros(x.shape[1])
    best = optimize.minimize(loss, start, jac=True, hess=curvature, method="trust-exact", tol=1e-8)
    return best.x[1:], np.sqrt(np.abs(np.diag(linalg.pinvh(curvature(best.x), rtol=0))))[1:]
