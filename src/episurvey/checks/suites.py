"""Suite files: the project's, and a study's own, which add to them or change them by name."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import ValidationError

from episurvey.errors import UsageError
from episurvey.graph import results
from episurvey.paths import PROJECT
from episurvey.sections import Section, Words
from episurvey.settings.load import explain, read_yaml


class _Expectation(Section):
    type: str | None = None
    kwargs: dict[str, Any] = {}
    on_failure: Literal["warn", "block", "ignore"] = "warn"
    message: str | None = None


class _Batch(Section):
    query: str = "select * from this"
    identify: Words = []
    expectations: dict[str, _Expectation] = {}


class _File(Section):
    suites: Words = []
    batches: list[_Batch] = []
    change: dict[str, _Expectation] = {}


@dataclass(frozen=True)
class Expectation:
    name: str
    type: str
    kwargs: dict[str, Any]
    on_failure: str
    message: str

    @property
    def columns(self) -> list[str]:
        """Those whose values it tests."""
        named = [self.kwargs.get(key) for key in ("column", "column_A", "column_B")]
        if self.type != "expect_table_columns_to_match_ordered_list":
            named += self.kwargs.get("column_list") or []
        return [str(name) for name in named if name is not None]


@dataclass(frozen=True)
class Batch:
    query: str
    identify: list[str]
    expectations: list[Expectation]


def load_suites(study_folder: Path) -> dict[str, list[Batch]]:
    """Each suite's batches, under the name of its input or result table."""
    paths = [
        p
        for folder in (PROJECT / "expectations", study_folder)
        for p in sorted(folder.glob("*.y*ml" if folder == study_folder else "**/*.yml"))
    ]
    files = [(path, _read(path)) for path in paths]
    changes = {
        (suite, name): (path, change)
        for path, file in files
        for suite in _suites(path, file)
        for name, change in file.change.items()
    }
    suites: dict[str, list[Batch]] = {}
    for path, file in files:
        for suite in _suites(path, file):
            for batch in file.batches:
                merged = [
                    _merged(
                        path, name, given, changes.pop((suite, name), (path, _Expectation()))[1]
                    )
                    for name, given in batch.expectations.items()
                ]
                kept = [expectation for expectation in merged if expectation.on_failure != "ignore"]
                suites.setdefault(suite, []).append(Batch(batch.query, batch.identify, kept))
    for (suite, name), (path, _) in changes.items():
        raise UsageError(f"{path}: the suite {suite} has no expectation '{name}' to change.")
    return suites


def own_suites(study_folder: Path) -> set[str]:
    """The inputs and tables for which a study has expectations of its own."""
    files = {path: _read(path) for path in study_folder.glob("*.y*ml")}
    return {suite for path, file in files.items() if file.batches for suite in _suites(path, file)}


def _suites(path: Path, file: _File) -> list[str]:
    """Those that the file names, those that ask for it in their YAML, or else its own name."""
    asking = [name for name, node in results().items() if path.stem in node.meta.get("checks", [])]
    return file.suites or asking or [path.stem]


def _read(path: Path) -> _File:
    try:
        return _File.model_validate(read_yaml(path, typed=True))
    except ValidationError as error:
        raise explain(path, error) from None


def _merged(path: Path, name: str, given: _Expectation, change: _Expectation) -> Expectation:
    merged = given.model_copy(update=change.model_dump(exclude_unset=True))
    if merged.type is None:
        raise UsageError(
            f"{path}: {name} needs a `type`, such as expect_column_values_to_be_between."
        )
    message = merged.message or f"{merged.type} failed."
    return Expectation(
        name, merged.type, given.kwargs | change.kwargs, merged.on_failure, message.strip()
    )
