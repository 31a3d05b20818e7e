"""The dbt project's models and seeds, read from its files without starting dbt."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from episurvey.paths import PROJECT
from episurvey.sources import dbt_project, read_project_file, source_names


@dataclass(frozen=True)
class Node:
    name: str
    path: Path
    schema: str
    source: str | None  # the source in whose folder it lies
    properties: dict[str, Any]  # its entry in the YAML beside it

    @property
    def meta(self) -> dict[str, Any]:
        return dict(self.properties.get("config", {}).get("meta", {}))

    @property
    def folder(self) -> str:
        """As dbt's selectors name it, such as `episurvey.staging.swabs`."""
        return ".".join(["episurvey", *self.path.relative_to(PROJECT).parts[1:-1]])

    @property
    def table(self) -> str:
        """As `generate_alias_name` has it."""
        is_published = self.schema == "published"
        return self.name.removeprefix("published_") if is_published else self.name


@cache
def nodes() -> dict[str, Node]:
    project, found = dbt_project(), {}
    for kind, folders in (("models", project["model-paths"]), ("seeds", ["seeds"])):
        for root in (PROJECT / folder for folder in folders):
            described = {
                entry["name"]: entry
                for path in root.rglob("*.yml")
                if "unit_tests" not in path.name
                for entry in read_project_file(path).get(kind, [])
            }
            for path in sorted(root.rglob("*")):
                if path.suffix in (".sql", ".py", ".csv"):
                    within = path.relative_to(root).parts[:-1]
                    source = next((name for name in source_names() if name in within), None)
                    schema = _schema(project[kind]["episurvey"], within)
                    found[path.stem] = Node(
                        path.stem, path, schema, source, described.get(path.stem, {})
                    )
    return found


def results() -> dict[str, Node]:
    return {name: node for name, node in nodes().items() if node.schema == "results"}


def _schema(config: dict[str, Any], folders: tuple[str, ...]) -> str:
    """That of the deepest folder for which `dbt_project.yml` gives one."""
    schema = config.get("+schema", "main")
    for folder in folders:
        config = config.get(folder, {})
        schema = config.get("+schema", schema)
    return str(schema)
