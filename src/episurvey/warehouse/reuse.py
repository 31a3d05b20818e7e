"""Work that one build can take from another: the checked inputs, and dbt's parsed project."""

import hashlib
import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from pathlib import Path

import episurvey
from episurvey.inputs.locate import all_files
from episurvey.paths import PROJECT
from episurvey.settings import Settings
from episurvey.study import Study

_PROJECT_FOLDERS = ("expectations", "macros", "models", "python_models", "seeds")


class CheckedInputs:
    """Whether the warehouse holds these very inputs, checked under these settings by this code."""

    def __init__(self, study: Study, settings: Settings, as_of: date | None) -> None:
        self._study, self._stamp = study, study.scratch / "checked"
        files = [
            *study.inputs.rglob("*"),
            *study.expectations.glob("*"),
            *study.models.rglob("*"),
            PROJECT / "dbt_project.yml",
        ]
        files += [path for name in _PROJECT_FOLDERS for path in (PROJECT / name).rglob("*")]
        files += Path(episurvey.__file__).parent.rglob("*.py")
        files += [study.folder / settings.report.map] if settings.report.map else []
        for name, pattern in settings.input_paths().items():
            files += all_files(study.inputs, name, pattern)
        # Taken before the build, so that a file which changes during it counts as new next time.
        self._sources = f"{_states(files)} {settings.model_dump_json()} {as_of}"

    def are_current(self) -> bool:
        return self._stamp.exists() and self._stamp.read_text() == self._fingerprint()

    def record(self) -> None:
        self._stamp.write_text(self._fingerprint())

    def _fingerprint(self) -> str:
        """Any other program that writes to the warehouse, or to its log, changes it."""
        warehouse = self._study.folder.glob(f"{self._study.warehouse.name}*")
        return hashlib.sha256(
            f"{self._sources} {_states(warehouse)}".encode(errors="replace")
        ).hexdigest()


def _states(paths: Iterable[Path]) -> str:
    states = (
        (path, path.stat()) for path in sorted(paths) if path.is_file() and path.suffix != ".pyc"
    )
    return repr(
        [(str(path), stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns) for path, stat in states]
    )


def share_parsed_project(study: Study) -> None:
    """A new study starts from the last one's parse, which holds no data and which dbt verifies."""
    if study.models.is_dir():
        return  # its parse has its own models in it
    in_study = study.scratch / "target" / "partial_parse.msgpack"
    with suppress(OSError, RuntimeError):  # with no cache to use, dbt just parses again
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "episurvey"
        shared = cache / f"parse-{hashlib.sha256(bytes(PROJECT)).hexdigest()[:16]}.msgpack"
        source, target = (in_study, shared) if in_study.exists() else (shared, in_study)
        target.parent.mkdir(parents=True, exist_ok=True)
        partial = target.with_suffix(f".{os.getpid()}")
        shutil.copyfile(source, partial)
        partial.replace(target)
