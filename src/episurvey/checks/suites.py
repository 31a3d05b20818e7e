"""Suite files: the project's, and a study's own, which add to them or change them by name."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import ValidationError

from episurvey.errors import UsageError
from episurvey.paths import PROJECT
from episurvey.settings.base import Section, Words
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


@dataclass(frozen=True)
class Batch:
    query: str
    identify: list[str]
    expectations: list[Expectation]


def load_suites(own_folder: Path) -> dict[str, list[Batch]]:
    """Each suite's batches, under the name of its input or result table."""
    paths = [
        p
        for folder in (PROJECT / "expectations", own_folder)
        for p in sorted(folder.glob("*.y*ml"))
    ]
    files = [(path, _read(path)) for path in paths]
    changes = {
        (suite, name): (path, change)
        for path, file in files
        for suite in file.suites or [path.stem]
        for name, change in file.change.items()
    }
    suites: dict[str, list[Batch]] = {}
    for path, file in files:
        for suite in file.suites or [path.stem]:
            for batch in file.batches:
                own = [
                    _merged(
                        path, name, given, changes.pop((suite, name), (path, _Expectation()))[1]
                    )
                    for name, given in batch.expectations.items()
                ]
                kept = [each for each in own if each.on_failure != "ignore"]
                suites.setdefault(suite, []).append(Batch(batch.query, batch.identify, kept))
    for (suite, name), (path, _) in changes.items():
        raise UsageError(f"{path}: the suite {suite} has no expectation '{name}' to change.")
    return suites


def _read(path: Path) -> _File:
    try:
        return _File.model_validate(read_yaml(path, typed=True))
    except ValidationError as error:
        raise explain(path, error) from None


def _merged(path: Path, name: str, given: _Expectation, change: _Expectation) -> Expectation:
    own = given.model_copy(update=change.model_dump(exclude_unset=True))
    if own.type is None:
        raise UsageError(
            f"{path}: {name} needs a `type`, such as expect_column_values_to_be_between."
        )
    message = own.message or f"{own.type} failed."
    return Expectation(
        name, own.type, given.kwargs | change.kwargs, own.on_failure, message.strip()
    )
