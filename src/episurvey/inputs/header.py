"""Matching a file's header to an input's columns."""

import re
import unicodedata
from collections.abc import Sequence

from episurvey.catalogue import Input
from episurvey.errors import InputError, nearest
from episurvey.inputs import limits
from episurvey.settings import InputSettings

_DATE_LIKE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}")


def header_key(text: str) -> str:
    """Case, spacing and punctuation make no difference."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


class Layout:
    """Which headers an input looks for, under a study's settings."""

    def __init__(self, spec: Input, settings: InputSettings) -> None:
        self._spec, self._settings = spec, settings
        taken = {header_key(theirs) for theirs in settings.columns.values()}
        # A header that is mapped to one column does not also stand for the column of its name.
        self._wanted = {
            **{ours: ours for ours in spec.columns if header_key(ours) not in taken},
            **settings.columns,
        }

    def score(self, row: Sequence[str]) -> int:
        return len(set(map(header_key, self._wanted.values())) & set(map(header_key, row)))

    def positions(self, header: Sequence[str]) -> dict[str, int]:
        """Where the file has each of our columns."""
        if len(header) > limits.MAX_COLUMNS:
            raise InputError(
                f"it has {len(header):,} columns, and the limit is {limits.MAX_COLUMNS:,}. "
                "Export only the columns that are needed."
            )
        found = {ours: _find(theirs, header) for ours, theirs in self._wanted.items()}
        positions = {ours: position for ours, position in found.items() if position is not None}
        present = {*positions, *self._settings.constants}
        spare = [name for i, name in enumerate(header) if i not in positions.values() and name]
        unmet = [
            alternatives
            for alternatives in self._spec.requirements
            if not any(present.issuperset(together) for together in alternatives)
        ]
        if unmet:
            raise InputError(self._missing(unmet, header, spare))
        return positions

    def filters(self, header: Sequence[str]) -> dict[int, list[str]]:
        """The values to keep by position. `keep` takes the file's names or ours."""
        filters = {}
        for name, values in self._settings.keep.items():
            position = _find(name, header)
            if position is None:
                position = _find(self._wanted.get(name, name), header)
            if position is None:
                raise InputError(
                    f"it has no column '{name}', which `keep` names in study.yml. "
                    f"Its columns are: {_some(header)}."
                )
            filters[position] = values
        return filters

    def _missing(
        self, unmet: Sequence[Sequence[Sequence[str]]], header: Sequence[str], spare: list[str]
    ) -> str:
        """Names all that is missing, so that one round of mending is enough."""
        name = self._spec.name
        needed = ", and no column ".join(
            " or ".join(
                " with ".join(f"'{self._wanted.get(column, column)}'" for column in together)
                for together in alternatives
            )
            for alternatives in unmet
        )
        is_wide = sum(bool(_DATE_LIKE.match(cell)) for cell in header) >= 3 or (
            len(header) > 4 and self.score(header) <= 1 and header_key(header[0]) in ("", "date")
        )
        if is_wide:
            required = [alternatives[0][0] for alternatives in self._spec.requirements]
            return (
                f"it has no column {needed}, and looks like a wide table, with a column for each "
                f"region or date ({_some(header)}). {name} needs a long table: one row for each "
                f"date and region, with the columns {', '.join(required)} in one file. Unpivot it."
            )
        firsts = [alternatives[0][0] for alternatives in unmet]
        matches = {ours: nearest(self._wanted.get(ours, ours), spare) for ours in firsts}
        guesses = " and ".join(f"'{match}'" for match in matches.values() if match)
        hint = f"Did you mean {guesses}? " if guesses else ""
        if None in matches.values():
            hint += f"Its columns are: {_some(header)}. "
        example = ", ".join(
            f'{ours}: "{match or "its name in the file"}"' for ours, match in matches.items()
        )
        return (
            f"it has no column {needed}. {hint}Rename each, or map it in study.yml under "
            f"inputs.{name}, as in columns: {{{example}}}"
        )


def _find(name: str, header: Sequence[str]) -> int | None:
    key = header_key(name)
    alike = [i for i, cell in enumerate(header) if header_key(cell) == key]
    exact = [i for i in alike if header[i].strip() == name]
    if len(exact or alike) > 1:
        numbers = " and ".join(str(i + 1) for i in exact or alike)
        raise InputError(f"its columns {numbers} are both named '{name}'. Rename or remove one.")
    return next(iter(exact or alike), None)


def _some(header: Sequence[str]) -> str:
    names = [cell.strip()[:40] for cell in header if cell.strip()]
    return ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")
