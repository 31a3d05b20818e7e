"""Matching a file's header to an input's columns."""

import re
import unicodedata
from collections.abc import Collection, Sequence

from episurvey.catalogue import Input
from episurvey.errors import InputError
from episurvey.inputs import limits
from episurvey.settings import FileSettings

Requirement = Sequence[Sequence[str]]  # alternatives, each a set of columns that go together


def header_key(text: str) -> str:
    """Case, spacing and punctuation make no difference."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


class Layout:
    """Which headers an input looks for, under a study's settings."""

    def __init__(self, spec: Input, settings: FileSettings) -> None:
        self.spec, self.settings = spec, settings
        mapped = {k: [v] if isinstance(v, str) else list(v) for k, v in settings.columns.items()}
        taken = {header_key(theirs) for names in mapped.values() for theirs in names}
        # A header that is mapped to one column does not also stand for the column of its name.
        self._wanted = {
            ours: [ours] for ours in spec.columns if header_key(ours) not in taken
        } | mapped

    def score(self, row: Sequence[str]) -> int:
        """How many of the headers that are looked for are in this row."""
        wanted = {header_key(theirs) for names in self._wanted.values() for theirs in names}
        named = {key for key in wanted if not (key.isdecimal() and int(key) <= len(row))}
        return len(named & set(map(header_key, row)))

    def positions(self, header: Sequence[str]) -> dict[str, list[int]]:
        """Where the file has each of our columns. A year and a week have two places."""
        if len(header) > limits.MAX_COLUMNS:
            raise InputError(
                f"it has {len(header):,} columns, and the limit is {limits.MAX_COLUMNS:,}. "
                "Export only the columns that are needed."
            )
        positions = {}
        for ours, names in self._wanted.items():
            found = [
                position for name in names if (position := find_column(name, header)) is not None
            ]
            if len(found) == len(names):
                positions[ours] = found
        present = self.present(positions)
        return {
            ours: places
            for ours, places in positions.items()
            if self.spec.columns[ours].instead_of not in present or ours in self.settings.columns
        }

    def present(self, found: Collection[str]) -> set[str]:
        """These columns of ours, with those that `constants` and `unpivot` supply."""
        unpivot = self.settings.unpivot
        made = (unpivot.names_to, unpivot.values_to) if unpivot else ()
        return {*found, *self.settings.constants, *made}

    def columns_from(self, header: Sequence[str]) -> set[str]:
        """All the columns of ours that a file with this header gives."""
        return self.present(self.positions(header))

    def unmet(self, present: Collection[str]) -> list[Requirement]:
        """The input's requirements that these columns do not meet."""
        return [
            alternatives
            for alternatives in self.spec.requirements
            if not any(set(present).issuperset(together) for together in alternatives)
        ]

    def spare(self, header: Sequence[str]) -> list[int]:
        """The positions of the columns that are none of ours."""
        used = {position for places in self.positions(header).values() for position in places}
        return [position for position in range(len(header)) if position not in used]

    def filters(self, header: Sequence[str]) -> dict[int, list[str]]:
        """The values to keep by position. `keep` takes the file's names or ours."""
        filters = {}
        for name, values in self.settings.keep.items():
            position = find_column(name, header)
            if position is None:
                position = find_column(self.settings.header(name), header)
            if position is None:
                raise InputError(
                    f"it has no column '{name}', which `keep` names in study.yml. "
                    f"Its columns are: {some_of(header)}."
                )
            filters[position] = values
        return filters


def find_column(name: str, header: Sequence[str]) -> int | None:
    """The index of a header. A number may instead be a column's position, from 1.

    It is a position if that column has no header, or if no header is that number.
    """
    is_position = name.isdecimal() and 1 <= int(name) <= len(header)
    if is_position and not header[int(name) - 1].strip():
        return int(name) - 1
    key = header_key(name)
    alike = [i for i, cell in enumerate(header) if header_key(cell) == key]
    exact = [i for i in alike if header[i].strip() == name]
    if len(exact or alike) > 1:
        numbers = " and ".join(str(i + 1) for i in exact or alike)
        raise InputError(f"its columns {numbers} are both named '{name}'. Rename or remove one.")
    if not alike and is_position:
        return int(name) - 1
    return next(iter(exact or alike), None)


def some_of(header: Sequence[str]) -> str:
    """The first few headers, for a message."""
    names = [cell.strip()[:40] for cell in header if cell.strip()]
    return ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")
