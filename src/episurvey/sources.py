"""The sources of data, which `dbt_project.yml` lists, and the parts that each one's package gives.

Shared code names no source. It asks for a part here, and gets it from every source that has one.
docs/architecture.md lists the parts.
"""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import yaml

from episurvey.paths import PROJECT


def read_project_file(path: Path) -> Any:
    return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


@cache
def dbt_project() -> dict[str, Any]:
    return dict(read_project_file(PROJECT / "dbt_project.yml"))


def source_names() -> list[str]:
    return list(dbt_project()["vars"]["sources"])


def parts(module: str, name: str) -> dict[str, Any]:
    """`episurvey.SOURCE.module.name` for each source that has it. With no module, the package's."""
    found = {}
    for source in source_names():
        path = f"episurvey.{source}.{module}".rstrip(".")
        if find_spec(path) and hasattr(imported := import_module(path), name):
            found[source] = getattr(imported, name)
    return found
