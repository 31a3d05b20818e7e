"""Gaussians whose precision is a likelihood's information plus a prior's, which is diagonal.

Arrays are coefficients x vectors. A model of few coefficients has a matrix, and its Cholesky
factor. `conjugate_gradient` does the same for the others.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy import linalg

from episurvey.stats.arrays import Floats


class Gaussian(Protocol):
    def solve(self, right: Floats) -> Floats:
        """The covariance times `right`."""

    def deviates(self, size: int, rng: np.random.Generator) -> Floats:
        """Draws about zero."""

    @property
    def variances(self) -> Floats: ...

    @property
    def log_determinant(self) -> float | None:
        """Of the precision, where it can be had."""


class Information(Protocol):
    def times(self, vectors: Floats) -> Floats: ...

    def plus(self, precision: Floats) -> Gaussian: ...


@dataclass(frozen=True)
class DenseInformation:
    matrix: Floats

    def times(self, vectors: Floats) -> Floats:
        return self.matrix @ vectors

    def plus(self, precision: Floats) -> "DenseGaussian":
        total = self.matrix.copy()
        total[np.diag_indices_from(total)] += precision
        return DenseGaussian(linalg.cholesky(total.T, True, overwrite_a=True, check_finite=False))


@dataclass(frozen=True)
class DenseGaussian:
    root: Floats  # the precision's lower Cholesky factor

    def solve(self, right: Floats) -> Floats:
        return linalg.cho_solve((self.root, True), right, check_finite=False)

    def deviates(self, size: int, rng: np.random.Generator) -> Floats:
        noise = rng.standard_normal((len(self.root), size))
        return linalg.solve_triangular(self.root, noise, "T", lower=True, check_finite=False)

    @cached_property
    def variances(self) -> Floats:
        return np.einsum("ij,ij->j", self._inverse_root, self._inverse_root)

    @cached_property
    def covariance(self) -> Floats:
        return self._inverse_root.T @ self._inverse_root

    @property
    def log_determinant(self) -> float:
        return 2 * float(np.log(np.diag(self.root)).sum())

    @cached_property
    def _inverse_root(self) -> Floats:
        return linalg.lapack.dtrtri(self.root, lower=True)[0]
