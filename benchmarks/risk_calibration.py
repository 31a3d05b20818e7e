"""How often the risk-factor and ordinal intervals hold the true relative exposures.

The surveys are simulated, and fitted over the paper's window, in which those exposures are steady.
They have no true effects conditional on the household. So Model 2 is fitted to the same visits with
their results drawn again under a household intercept.
"""

import sys
from dataclasses import replace
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from benchmarks.harness import asked_seeds, built_surveys, query, report
from episurvey.fits.job import Failure, Result
from episurvey.settings import load_settings
from episurvey.simulate.risk import true_effect
from episurvey.swabs.risk_jobs import risk_factor_jobs

_SWABS = "{analyses: [risk_factors, symptom_ordinal], risk_factors: {end_date: 2020-06-28}}"
_TABLES = ["risk_factors", "symptom_ordinal", "fit_diagnostics"]
_EFFECTS = """
    select * exclude (is_reference, n_visits, n_positive) from results.risk_factors
    where not is_reference and model != 'model_2'
    union all by name
    select * rename (transition as model) from results.symptom_ordinal
"""
_INTERCEPT, _HOUSEHOLD_SD = -8.5, 1.5


def model_2_on_its_own_terms(study: Path) -> Result:
    settings = load_settings(study / "study.yml")
    with duckdb.connect(study / "warehouse.duckdb", read_only=True) as connection:
        jobs = risk_factor_jobs(settings, connection.table("intermediate.int_risk_visits"))
        job = next(job for job in jobs if job.name.endswith("model_2"))
    name, rows, household, *rest = job.arguments
    rng = np.random.default_rng(settings.seed)
    mu = np.exp(rng.normal(_INTERCEPT, _HOUSEHOLD_SD, household.max() + 1))[household]
    for factor in rows.factors:
        mu *= np.array([true_effect(factor.name, level) for level in factor.levels])[factor.level]
    redrawn = replace(rows, positive=(rng.poisson(mu) > 0).astype(float))
    result, _ = replace(job, arguments=(name, redrawn, household, *rest)).run()
    if isinstance(result, Failure):
        sys.exit(result.reason)
    return result


def main() -> None:
    effects, converged = [], []
    for study in built_surveys(asked_seeds(__doc__, 10), _SWABS, _TABLES):
        refit = model_2_on_its_own_terms(study)
        conditional = refit.estimates.to_pandas().query("quantity == 'risk_factor'")
        effects += [query(study, _EFFECTS), conditional.dropna(axis=1)]
        converged += [*query(study, "from results.fit_diagnostics").converged]
        converged.append(refit.diagnostics.converged)
    table = pd.concat(effects, ignore_index=True)
    truth = pd.Series(map(true_effect, table.factor, table.level))
    truth[table.model == "asymptomatic_to_symptomatic"] = 1.0
    table["as_published"] = truth.between(table.lower, table.upper)
    table["clustered"] = truth.between(table.lower_clustered, table.upper_clustered)
    by_model = table.groupby("model")
    print(by_model[["as_published", "clustered"]].mean().round(3).assign(n=by_model.size()))
    nulls = np.exp(np.log(table.estimate[truth == 1]).groupby(table.model).mean())
    print(f"Null effects' geometric mean:\n{nulls.round(2).to_string()}")
    report("Fits converged", f"{sum(converged)} of {len(converged)}", "all", all(converged))
    coverage = table.clustered.mean()
    report("Clustered coverage", f"{coverage:.1%}", "92-99%", 0.92 <= coverage <= 0.99)


if __name__ == "__main__":
    main()
