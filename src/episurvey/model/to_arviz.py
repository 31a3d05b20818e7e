"""A stored fit in ArviZ's container."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from episurvey.importing import large_imports
from episurvey.model.checking import Units
from episurvey.model.custom import PythonModel
from episurvey.model.mrp import Model

with large_imports():
    import arviz
    import xarray


def inference_data(model: Model | PythonModel, stored: Mapping[str, Any]) -> Any:
    chains, coefficients = int(stored["chains"]), stored["coefficients"].astype(float)
    size = len(coefficients) // chains
    by_chain = {"chain": np.arange(chains), "draw": np.arange(size)}

    def array(draws: Any, coords: Mapping[str, Any]) -> Any:
        labels = by_chain | {name: np.asarray(values) for name, values in coords.items()}
        return xarray.DataArray(draws.reshape(chains, size, *draws.shape[1:]), labels, list(labels))

    variables = model.variables(coefficients, stored["theta"], daily=True)
    posterior = {v.name: array(v.draws, v.coords) for v in variables}
    series = [f"{a}, {b}" for a, b in zip(stored["region"], stored["age_group"], strict=True)]
    draws = np.moveaxis(stored["positivity"], -1, 0)
    posterior["positivity"] = array(draws, {"series": series, "date": stored["date"]})
    units = Units.of(model.survey, model.chances(coefficients))
    keys = units.table[["date", "region", "age_group"]].astype(str)
    at = {"unit": keys.agg(", ".join, axis=1).to_numpy()}
    observed = {name: ("unit", units.table[name].to_numpy()) for name in ("n_tested", "n_positive")}
    return arviz.InferenceData(
        posterior=xarray.Dataset(posterior),
        log_likelihood=xarray.Dataset({"n_positive": array(units.log_likelihood.T, at)}),
        observed_data=xarray.Dataset(observed, at),
    )
