"""A model as arrays, so that it can be stored with its draws. Nothing is pickled."""

import dataclasses
import json
from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from episurvey.model.custom import PythonModel
from episurvey.model.mrp import Model
from episurvey.model.shares import ShareModel
from episurvey.model.spec import Effect, Smoothness, Spec
from episurvey.model.survey import Factor, Population, Survey
from episurvey.stats.clustering import Clustering
from episurvey.stats.misclassification import Accuracy, Beta
from episurvey.stats.priors import SD

_CLASSES = (
    *(Model, PythonModel, ShareModel, Spec, Effect, Smoothness, SD),
    *(Survey, Population, Factor, Clustering, Accuracy, Beta),
)


def pack(model: Model | PythonModel) -> dict[str, NDArray[Any]]:
    arrays: dict[str, NDArray[Any]] = {}

    def encode(value: Any) -> dict[str, Any]:
        if isinstance(value, np.ndarray):
            arrays[name := f"model_{len(arrays)}"] = value
            return {"array": name}
        if isinstance(value, date):
            return {"date": value.isoformat()}
        fields = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        return {"class": type(value).__name__, **fields}

    text = json.dumps(model, default=encode)
    return {"model": np.array(text), **arrays}


def unpack(arrays: Mapping[str, NDArray[Any]]) -> Model | PythonModel:
    def decode(fields: dict[str, Any]) -> Any:
        if "class" not in fields:
            if "array" in fields:
                return arrays[fields["array"]]
            return date.fromisoformat(fields["date"])
        kind: Any = {cls.__name__: cls for cls in _CLASSES}[fields.pop("class")]
        return kind(**{k: tuple(v) if isinstance(v, list) else v for k, v in fields.items()})

    model: Model | PythonModel = json.loads(str(arrays["model"]), object_hook=decode)
    return model
