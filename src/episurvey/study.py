"""A study's folder and what lies in it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from episurvey.errors import BusyError, UsageError


@dataclass(frozen=True)
class Study:
    folder: Path

    @classmethod
    def open(cls, folder: Path) -> "Study":
        study = cls(folder.resolve())
        if not (study.settings_file.is_file() or study.inputs.is_dir() or study.warehouse.exists()):
            raise UsageError(
                f"{folder} is not a study: it has no study.yml and no inputs folder. "
                "Check the path, or start a study with `episurvey init`."
            )
        return study

    @classmethod
    def create(cls, folder: Path) -> "Study":
        """Make the folders of a new study, never over the files of an existing one."""
        study = cls(folder.resolve())
        if study.settings_file.exists() or any(study.inputs.glob("*")):
            raise UsageError(f"{folder} already holds a study. Name a new folder.")
        study.inputs.mkdir(parents=True, exist_ok=True)
        return study

    @contextmanager
    def lock(
        self, wait_seconds: float = 0, on_wait: Callable[[], None] = lambda: None
    ) -> Iterator[None]:
        """Held by whatever writes to the study. The system frees it when its holder dies."""
        from filelock import FileLock, Timeout

        lock = FileLock(self.folder / ".lock")
        try:
            try:
                lock.acquire(timeout=0)
            except Timeout:
                on_wait()
                lock.acquire(timeout=wait_seconds, poll_interval=1)
        except Timeout:
            raise BusyError(
                f"A refresh or build of {self.folder} is already running. Wait for it to end."
            ) from None
        try:
            yield
        finally:
            lock.release()

    def map_file(self, setting: str | None) -> Path | None:
        return self.folder / setting if setting else None

    @property
    def settings_file(self) -> Path:
        return self.folder / "study.yml"

    @property
    def inputs(self) -> Path:
        return self.folder / "inputs"

    @property
    def warehouse(self) -> Path:
        return self.folder / "warehouse.duckdb"

    @property
    def fits(self) -> Path:
        return self.folder / "fits"

    @property
    def backtest(self) -> Path:
        return self.folder / "backtest.parquet"

    @property
    def published(self) -> Path:
        return self.folder / "published"

    @property
    def releases(self) -> Path:
        return self.folder / "releases"

    @property
    def expectations(self) -> Path:
        return self.folder / "expectations"

    @property
    def models(self) -> Path:
        """The team's own SQL."""
        return self.folder / "models"

    @property
    def data_docs(self) -> Path:
        return self.folder / "data_docs"

    @property
    def scratch(self) -> Path:
        """Logs and caches, all of which can be deleted."""
        return self.folder / ".episurvey"
