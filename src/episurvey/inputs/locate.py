"""Finding an input's files."""

import glob
import hashlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from episurvey.errors import InputError

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".csv.gz", ".tsv.gz", ".txt.gz")
SUFFIXES = (*TEXT_SUFFIXES, ".xlsx", ".xls", ".parquet")
Patterns = Sequence[str | None]


def find_files(inputs: Path, name: str, pattern: str | None) -> list[Path]:
    """The files in name order, which decides which row corrects which."""
    if pattern is None:
        usual_names = {name, *(name + suffix for suffix in SUFFIXES)}
        places = [path for path in inputs.glob("*") if path.name.lower() in usual_names]
    else:
        literal = inputs / Path(pattern).expanduser()
        matches = glob.glob(pattern, root_dir=inputs, recursive=True)  # noqa: PTH207
        places = [literal] if literal.exists() else [inputs / match for match in matches]
        if not places:
            raise InputError(
                f"nothing matches {literal}. Put the file there, or correct "
                f"inputs.{name}.path in study.yml."
            )
    files = {
        path
        for place in places
        for path in (place.rglob("*") if place.is_dir() else [place])
        if not path.is_dir() and not _is_litter(path, place)
    }
    return sorted(files)


def all_files(inputs: Path, name: str, patterns: Patterns) -> list[Path]:
    """The files of the patterns that match any. The build reports those that match none."""
    found = []
    for pattern in patterns:
        with suppress(InputError):
            found += find_files(inputs, name, pattern)
    return found


def unused_files(inputs: Path, patterns: Mapping[str, Patterns]) -> list[Path]:
    """Data files that no input reads, which is what a mistyped name looks like."""
    used = set()
    for name, given in patterns.items():
        used |= {*all_files(inputs, name, given), inputs / f"{name}.csv"}
    present = find_files(inputs, "", ".") if inputs.is_dir() else []
    return [path for path in present if path not in used and path.name.lower().endswith(SUFFIXES)]


def input_hashes(inputs: Path, patterns: Mapping[str, Patterns]) -> dict[str, str]:
    """For an input of one file, that file's SHA-256.

    For several, the SHA-256 of theirs in order.
    """
    hashes = {}
    for name, pattern in patterns.items():
        with suppress(OSError):  # the build will say what is wrong
            digests = []
            for path in all_files(inputs, name, pattern):
                with path.open("rb") as file:
                    digests.append(hashlib.file_digest(file, "sha256").hexdigest())
            if digests:
                hashes[name] = (
                    digests[0]
                    if len(digests) == 1
                    else hashlib.sha256("".join(digests).encode()).hexdigest()
                )
    return hashes


def shown_name(path: Path, inputs: Path) -> str:
    shown = path.relative_to(inputs) if path.is_relative_to(inputs) else path
    return str(shown).encode(errors="replace").decode()


def _is_litter(path: Path, place: Path) -> bool:
    """What file managers, editors and Spark leave beside the data."""
    parts = path.relative_to(place.parent).parts
    system = path.name.lower() in ("thumbs.db", "desktop.ini", "_success")
    return system or any(part.startswith((".", "~$", "__MACOSX")) for part in parts)
