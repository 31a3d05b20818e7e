"""The inputs and their columns. They are defined once, in the YAML of dbt's sources."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING, Any

from episurvey.paths import PROJECT
from episurvey.sources import read_project_file

if TYPE_CHECKING:
    from episurvey.declared import Declared


@dataclass(frozen=True)
class Column:
    description: str
    type: str
    needs_value: bool = False
    vocabulary: str | None = None
    minimum: float | None = None
    maximum: float | None = None
    instead_of: str | None = None  # it is read only from a file that lacks that column
    unmatched: str = ""  # its value in a row that a join finds no partner for
    also_called: Sequence[str] = ()  # headers for which `check` proposes it


@dataclass(frozen=True)
class Input:
    name: str
    source: str
    description: str
    columns: dict[str, Column]
    # Each requirement lists alternatives, and each alternative the columns that go together.
    requirements: tuple[tuple[tuple[str, ...], ...], ...]
    declares: tuple[str, ...] = ()  # which of `factors` and `outcomes` a study can add to it
    settings: tuple[str, ...] = ()  # which it takes, of the settings that only some inputs do
    counted: dict[str, list[str]] | None = None  # for a table of counts: see `checks.totals`
    takes_predictors: bool = False
    declared: dict[str, str | None] = field(default_factory=dict)  # each raw column's source

    def with_declared(self, columns: "Sequence[Declared]", predictors: Sequence[str]) -> "Input":
        """With the study's further columns, or its area predictors.

        An input that takes any has a raw column for each, so that positions agree between inputs.
        """
        if self.takes_predictors:
            numbers = dict.fromkeys(predictors, Column("", "number"))
            raw: dict[str, str | None] = {
                f"predictor_{i}": name for i, name in enumerate(numbers, 1)
            }
            return replace(self, columns=numbers | self.columns, declared=raw)
        declared = {
            column.column: column.name
            if ("outcomes" in self.declares or not column.is_outcome)
            else None
            for column in (columns if self.declares else ())
        }
        added = {name: Column("", "level") for name in declared.values() if name}
        return replace(self, columns=added | self.columns, declared=declared)

    def with_results(self, names: Sequence[str]) -> "Input":
        """With these result columns required, and `result` only if it is among them."""
        kept = [
            alternatives
            for alternatives in self.requirements
            if "result" in names or ("result",) not in alternatives
        ]
        needed = (((name,),) for name in names if name != "result")
        return replace(self, requirements=(*kept, *needed))

    @property
    def template(self) -> str:
        """The file that `episurvey init` writes."""
        return ",".join(self.columns) + "\n"


@cache
def catalogue() -> dict[str, Input]:
    inputs = {}
    for path in sorted(PROJECT.glob("models/staging/*/_sources.yml")):
        for source in read_project_file(path)["sources"]:
            for table in source["tables"]:
                if requires := table.get("config", {}).get("meta", {}).get("requires"):
                    inputs[table["name"]] = _input(source["name"], table, requires)
    return inputs


def _input(source: str, table: dict[str, Any], requires: list[str]) -> Input:
    columns = {
        column["name"]: Column(column["description"].strip(), **column["config"]["meta"])
        for column in table["columns"]
    }
    requirements = tuple(
        tuple(tuple(together.split()) for together in requirement.split(" or "))
        for requirement in requires
    )
    meta = table["config"]["meta"]
    return Input(
        table["name"],
        source,
        table["description"].strip(),
        columns,
        requirements,
        declares=tuple(meta.get("declares", ())),
        settings=tuple(meta.get("settings", ())),
        counted=meta.get("counted"),
        takes_predictors="predictors" in meta,
    )
