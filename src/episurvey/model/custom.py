"""A study's own PyMC model: a Python file that defines `build(cells, grid)`."""

import math
import re
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from episurvey.engines import Posterior, Progress, Reporting, Sampling
from episurvey.fits.job import ModelFileError
from episurvey.model.mrp import Derived, Model
from episurvey.model.survey import Survey
from episurvey.model.variables import Variable
from episurvey.stats.arrays import Floats, Ints, Singles
from episurvey.stats.clustering import Clustering, Clusters
from episurvey.stats.poststratify import Weights

_LARGEST_LISTED = 1000  # values of a variable that `model_parameters` lists
_EVERY_COLUMN = Reporting(lambda points: np.ascontiguousarray(points.T, np.float32))


def posterior_of(
    points: Floats, sampling: Sampling, divergences: int, reporting: Reporting = _EVERY_COLUMN
) -> Posterior:
    """From a hand-written PyMC model's draws x quantities. By default, all must converge."""
    return reporting.of_chains(points, points[:, :0], sampling.chains, divergences, "pymc")


@dataclass(frozen=True)
class PythonModel:
    """Has the interface of `Model`. Its coefficients are its free variables, end to end."""

    file: str
    text: str
    like: Model  # the built-in model that supplies the survey and the design effect

    @property
    def survey(self) -> Survey:
        return self.like.survey

    @property
    def clustering(self) -> Clustering:
        return self.like.clustering

    def clustered(self, clusters: Clusters) -> "PythonModel":
        like = self.like.clustered(clusters)
        stated = Clustering.stated(like.clustering.design_effect)
        return PythonModel(self.file, self.text, Model(like.spec, like.survey, stated))

    def frames(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The arguments of the file's `build`: the sample's cells, and every day and cell."""
        survey, population = self.survey, self.survey.population

        def frame(day: Ints, cell: Ints, **more: Any) -> pd.DataFrame:
            factors = {
                factor.name: pd.Categorical.from_codes(codes[cell], factor.levels, factor.ordered)
                for factor, codes in zip(population.factors, population.codes.T, strict=True)
            }
            return pd.DataFrame({"day": day, **factors, **more})

        day, cell = np.indices((survey.n_days, len(population.codes))).reshape(2, -1)
        people = np.broadcast_to(population.people, (survey.n_days, len(population.codes)))
        counts = {"n_tested": survey.tested.astype(int), "n_positive": survey.positive.astype(int)}
        return frame(survey.day, survey.cell, **counts), frame(day, cell, population=people.ravel())

    def pymc(self) -> Any:
        from episurvey.engines.pymc import GRAPHS, pm
        from episurvey.model.plain import temper

        names: dict[str, Any] = {"__name__": "study_model", "__file__": self.file}
        with GRAPHS, self._explained():
            exec(compile(self.text, self.file, "exec"), names)
            if not callable(names.get("build")):
                raise ModelFileError(f"{self.file}: it must define build(cells, grid)")
            model = names["build"](*self.frames())
            if not isinstance(model, pm.Model) or "positivity" not in model.named_vars:
                raise ModelFileError(
                    f"{self.file}: build must return a pymc.Model with a deterministic `positivity`"
                )
            if not (model.observed_RVs or model.potentials):
                raise ModelFileError(f"{self.file}: its model observes no data")
            if self.clustering.tempering != 1 and not model.observed_RVs:
                raise ModelFileError(
                    f"{self.file}: give the counts as `observed`, so that their clustering can be "
                    "allowed for"
                )
            temper(model, self.clustering.tempering)
        return model

    def poststratify(
        self, weights: Weights, coefficients: Floats, days: slice | Ints = slice(None)
    ) -> Singles:
        n_days, n_cells = weights.people.shape
        day, cell, _ = np.indices((n_days, *weights.margins.shape)).reshape(3, -1)
        margin = np.tile(weights.margins.ravel().astype(np.int64), n_days)
        shares = weights.people[day, cell] / weights.totals().clip(min=1e-300)[margin, day]
        means = sparse.csr_array((shares, (margin * n_days + day, day * n_cells + cell)))
        draws = ((means @ self._positivity(point)).reshape(-1, n_days) for point in coefficients)
        return np.stack([draw[:, days].astype(np.float32) for draw in draws], axis=-1)

    def sample(
        self,
        weights: Weights,
        sampling: Sampling,
        progress: Progress,
        derived: Derived = lambda _: (),
    ) -> Posterior:
        from episurvey.engines import pymc as engine

        report = partial(self.poststratify, weights)

        def judge(draws: engine.Draws, divergences: int) -> Posterior:
            points = np.hstack([values.reshape(len(values), -1) for values in draws.values()])
            return posterior_of(points, sampling, divergences, Reporting(report, derived))

        with self._explained():
            self._positivity(self._start)  # so that a wrong shape is found before the sampling
            return engine.fit(self._model, judge, sampling, progress)

    def chances(self, coefficients: Floats) -> Iterator[Singles]:
        """The checks take the counts as binomial around `positivity`."""
        rows = self.survey.day * len(self.survey.population.codes) + self.survey.cell
        for points in np.array_split(coefficients, math.ceil(len(coefficients) / 32)):
            yield np.stack(
                [self._positivity(point)[rows] for point in points], -1, dtype=np.float32
            )

    def variables(self, coefficients: Floats, theta: Floats, *, daily: bool) -> list[Variable]:
        """The free variables and the deterministics. Unless `daily`, only the small ones."""
        model = self._model
        named = [rv for rv in (*model.free_RVs, *model.deterministics) if rv.name != "positivity"]
        starts = self._function(named)(self._start)
        n_grid = self.survey.n_days * len(self.survey.population.codes)
        most = max(n_grid - 1, _LARGEST_LISTED) if daily else _LARGEST_LISTED
        named = [rv for rv, start in zip(named, starts, strict=True) if start.size <= most]
        found = []
        values = zip(*map(self._function(named), coefficients), strict=True)
        for rv, draws in zip(named, map(np.array, values), strict=True):
            dims = model.named_vars_to_dims.get(rv.name) or [None] * (draws.ndim - 1)
            coords = {
                name or f"{rv.name}_dim_{axis}": model.coords.get(name) or range(size)
                for axis, (name, size) in enumerate(zip(dims, draws.shape[1:], strict=True))
            }
            found.append(Variable(rv.name, coords, draws))
        return found

    @cached_property
    def _model(self) -> Any:
        return self.pymc()

    @cached_property
    def _start_values(self) -> list[Floats]:
        from episurvey.engines.pymc import starting_values

        return starting_values(self._model)

    @property
    def _start(self) -> Floats:
        return np.concatenate([value.ravel() for value in self._start_values])

    def _function(
        self, outputs: list[Any], *, large: bool = False
    ) -> Callable[[Floats], list[Floats]]:
        """Compiles `outputs` as a function of one draw of the coefficients."""
        from episurvey.engines.pymc import evaluator

        function, starts = evaluator(self._model, outputs, large=large), self._start_values
        edges = np.cumsum([start.size for start in starts])[:-1]
        return lambda point: function(
            *map(np.reshape, np.split(point, edges), [start.shape for start in starts])
        )

    @cached_property
    def _on_grid(self) -> Callable[[Floats], list[Floats]]:
        return self._function([self._model["positivity"]], large=True)

    def _positivity(self, point: Floats) -> Floats:
        (values,) = self._on_grid(point)
        size = self.survey.n_days * len(self.survey.population.codes)
        if values.shape != (size,):
            raise ModelFileError(
                f"{self.file}: `positivity` needs a value for each of the {size:,} rows of grid, "
                f"and has the shape {values.shape}"
            )
        if not ((values >= 0) & (values <= 1)).all():
            raise ModelFileError(f"{self.file}: `positivity` must lie from 0 to 1")
        return values

    @contextmanager
    def _explained(self) -> Iterator[None]:
        """Turns any error into a `ModelFileError` that names the line of the study's file."""
        try:
            yield
        except ModelFileError:
            raise
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == self.file]
            text = str(error)
            if isinstance(error, SyntaxError):
                lines, text = [error.lineno], error.msg
            # PyTensor remembers where each part of a graph was made.
            lines = lines or re.findall(rf'File "{re.escape(self.file)}", line (\d+)', text)
            place = f"{self.file}, line {lines[-1]}" if lines else self.file
            detail = text.strip().partition("\n")[0][:300]
            raise ModelFileError(f"{place}: {type(error).__name__}", detail) from None
