"""The inputs and their columns. They are defined once, in the YAML of the raw dbt models."""

from dataclasses import dataclass
from functools import cache

import yaml

from episurvey.paths import PROJECT


@dataclass(frozen=True)
class Column:
    description: str
    type: str
    needs_value: bool = False
    vocabulary: str | None = None
    minimum: float | None = None
    maximum: float | None = None


@dataclass(frozen=True)
class Input:
    name: str
    description: str
    columns: dict[str, Column]
    # Each requirement lists alternatives, and each alternative the columns that go together.
    requirements: tuple[tuple[tuple[str, ...], ...], ...]


@cache
def catalogue() -> dict[str, Input]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    inputs = {}
    for path in sorted((PROJECT / "python_models" / "raw").glob("*.yml")):
        for model in yaml.load(path.read_bytes(), loader)["models"]:
            requires = model.get("config", {}).get("meta", {}).get("requires")
            if requires is None:
                continue
            name = model["name"].removeprefix("raw_")
            columns = {
                column["name"]: Column(column["description"].strip(), **column["config"]["meta"])
                for column in model["columns"]
            }
            requirements = tuple(
                tuple(tuple(together.split()) for together in requirement.split(" or "))
                for requirement in requires
            )
            inputs[name] = Input(name, model["description"].strip(), columns, requirements)
    return inputs
