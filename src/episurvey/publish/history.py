"""The releases of a study.

    releases/0001/release.json    the record below, with the format's version
    releases/0001/study.yml       the settings as they stood
    releases/0001/published/      what readers get
    releases/0001/original/       a copy of their database, which only episurvey opens; optional
    published                     a link to the current release's folder

A release is built under another name and renamed when whole. Replacing the link then publishes it
in one step, and readers of earlier releases keep their files. Where there are no links, `published`
is a copy, with its release's number in `.release`.
"""

import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from episurvey.errors import EpisurveyError
from episurvey.study import Study
from episurvey.warehouse.released import RELEASE_NUMBER

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Release:
    release: int
    published_at: str
    data_cutoff: str | None
    as_of: str | None
    version: str
    input_hashes: dict[str, str]
    settings: dict[str, Any]
    results_hash: str


class History:
    def __init__(self, study: Study) -> None:
        self._study = study

    def folder(self, number: int) -> Path:
        return self._study.releases / f"{number:04}"

    def releases(self) -> list[Release]:
        """Those that were published.

        A folder with a later number than the current one was left by a killed run, and is not.
        """
        numbers = sorted(
            int(path.name) for path in self._study.releases.glob("*") if path.name.isdigit()
        )
        if (current := self._current()).isdigit():
            numbers = [number for number in numbers if number <= int(current)]
        return [self._read(number) for number in numbers]

    @contextmanager
    def staging(self) -> Iterator[Path]:
        """An empty folder for a release, which is removed unless `commit` takes it."""
        folder = self._study.releases / "partial"
        shutil.rmtree(folder, ignore_errors=True)
        try:
            (folder / "published").mkdir(parents=True)
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    def commit(self, staged: Path, release: Release) -> None:
        record = {"format_version": FORMAT_VERSION, **asdict(release)}
        (staged / "release.json").write_text(json.dumps(record, indent=2))
        for path in [*staged.rglob("*"), staged]:
            _flush(path)
        final = self.folder(release.release)
        if final.exists():
            # Never published, or else passed over by a link that was pointed back by hand.
            final.rename(final.with_name(f"{final.name}.withdrawn-{final.stat().st_mtime_ns}"))
        staged.rename(final)
        _flush(self._study.releases)
        self.switch_to(release.release)

    def switch_to(self, number: int) -> None:
        """Makes this release the one in `published`."""
        link, target = self._study.published, self.folder(number) / "published"
        new = link.with_name(".published.new")
        old = link.with_name(".published.old")
        for leftover in (new, old):
            if leftover.is_symlink():
                leftover.unlink()
            else:
                shutil.rmtree(leftover, ignore_errors=True)
        try:
            new.symlink_to(target.relative_to(link.parent), target_is_directory=True)
        except OSError:
            shutil.copytree(target, new)
            (new / RELEASE_NUMBER).write_text(str(number))
        if link.is_symlink() and (os.name == "nt" or not new.is_symlink()):
            link.unlink()  # only a link replaces a link, and not on Windows
        elif link.is_dir() and not link.is_symlink():
            # Copying a study can turn the link into a folder, which may since have been added to.
            kept = self._study.releases / f"copied-{link.stat().st_mtime_ns}"
            link.rename(old if (link / RELEASE_NUMBER).exists() else kept)
        new.replace(link)
        _flush(link.parent)
        shutil.rmtree(old, ignore_errors=True)

    def _current(self) -> str:
        """The published release's number, or "" where that is not known."""
        link = self._study.published
        if link.is_symlink():
            return link.readlink().parent.name
        return (link / RELEASE_NUMBER).read_text() if (link / RELEASE_NUMBER).exists() else ""

    def _read(self, number: int) -> Release:
        path = self.folder(number) / "release.json"
        try:
            record = json.loads(path.read_text())
            if record.pop("format_version") > FORMAT_VERSION:
                raise EpisurveyError(f"{path} was written by a later episurvey. Upgrade this one.")
            return Release(**record)
        except (OSError, ValueError, KeyError, TypeError):
            raise EpisurveyError(
                f"{path} is missing or damaged. Restore it from a backup."
            ) from None


def _flush(path: Path) -> None:
    """Windows flushes only a file that is open for writing. It and some shares flush no folder."""
    with suppress(OSError) if path.is_dir() else nullcontext():
        descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
