"""The folder of finished fits. It is a cache: deleting it costs only time."""

import json
import shutil
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet
from numpy.typing import NDArray

from episurvey.errors import EpisurveyError
from episurvey.fits.job import Result


@dataclass(frozen=True)
class FitStore:
    """One folder for each fit, named `ANALYSIS/FINGERPRINT`."""

    root: Path

    def diagnostics(self, folder: str) -> dict[str, Any] | None:
        """None where the fit is absent or damaged, and so has to be done again."""
        try:
            with self._needed(folder):
                self.estimates(folder)
                zipfile.ZipFile(self.root / folder / "draws.npz").close()
                return dict(json.loads((self.root / folder / "diagnostics.json").read_text()))
        except EpisurveyError:
            return None

    def estimates(self, folder: str) -> pa.Table:
        with self._needed(folder):
            return pyarrow.parquet.ParquetFile(self.root / folder / "estimates.parquet").read()

    def draws(self, folder: str) -> dict[str, NDArray[Any]]:
        with self._needed(folder), np.load(self.root / folder / "draws.npz") as arrays:
            return dict(arrays)

    def save(self, folder: str, result: Result, seconds: float) -> dict[str, Any]:
        final = self.root / folder
        partial = final.with_suffix(".partial")
        for leftover in (final, partial):
            shutil.rmtree(leftover, ignore_errors=True)
        partial.mkdir(parents=True)
        pyarrow.parquet.write_table(result.estimates, partial / "estimates.parquet")
        np.savez(partial / "draws.npz", allow_pickle=False, **result.draws)
        diagnostics = asdict(result.diagnostics)
        diagnostics["design_effect"] = result.design_effect
        diagnostics |= {"converged": result.diagnostics.converged, "seconds": seconds}
        (partial / "diagnostics.json").write_text(json.dumps(diagnostics))
        partial.rename(final)
        return diagnostics

    def drop_superseded(self, current: Iterable[str]) -> None:
        """Remove the other fits of the analyses that have just run."""
        kept = {self.root / folder for folder in current}
        for analysis in {path.parent for path in kept}:
            for path in set(analysis.iterdir()) - kept:
                shutil.rmtree(path, ignore_errors=True)

    @contextmanager
    def _needed(self, folder: str) -> Iterator[None]:
        """Turns a failure to read the fit into an error that gives the remedy."""
        try:
            yield
        except (EOFError, OSError, ValueError, zipfile.BadZipFile):
            raise EpisurveyError(
                f"The fit in {self.root / folder} is missing or damaged. Run `episurvey build` on "
                "the whole study to make it again."
            ) from None
