"""Reading `study.yml`."""

import re
from pathlib import Path
from typing import Any, ClassVar

import yaml
from pydantic import ValidationError

from episurvey.errors import UsageError
from episurvey.settings.schema import Settings


class _TextLoader(yaml.SafeLoader):
    """Leaves scalars as text, so that a code such as 01 or `no` reaches the schema as typed."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                problem = f"the key '{key.value}' appears twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


_TextLoader.add_implicit_resolver("tag:yaml.org,2002:null", re.compile("^(~|null|)$"), None)


def read_yaml(path: Path, *, typed: bool = False) -> Any:
    try:
        return yaml.load(path.read_bytes(), yaml.SafeLoader if typed else _TextLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise UsageError(
            f"{path}, line {line}: {error.problem}. Check the indentation, and put quotes around "
            "text that holds %, *, : or brackets."
        ) from None
    except yaml.YAMLError:
        raise UsageError(f"{path} is not text in UTF-8. Save it again as UTF-8.") from None


def explain(path: Path, error: ValidationError) -> UsageError:
    """Pydantic's errors as one line each, with the file and the key."""
    lines = []
    for fault in error.errors():
        message = fault["msg"].removeprefix("Value error, ")
        if fault["type"] in ("model_type", "dict_type"):
            message = "write keys with values here, as `key: value`"
        elif fault["type"] not in ("value_error", "missing"):
            message = f"{message.replace('Input', 'it')}, not {fault['input']!r}"
        place = ".".join(map(str, fault["loc"]))
        lines.append(": ".join(filter(None, [str(path), place, message])))
    return UsageError("\n".join(lines))


def load_settings(path: Path) -> Settings:
    """The defaults, where there is no such file."""
    try:
        return Settings.model_validate(read_yaml(path) if path.exists() else None)
    except ValidationError as error:
        raise explain(path, error) from None
