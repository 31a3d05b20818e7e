"""Counts that are shared out among categories, by the softmax of their linear predictors."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse, special

from episurvey.stats import kernels
from episurvey.stats.arrays import Floats
from episurvey.stats.likelihood import Binomial
from episurvey.stats.predictor import Place, Predictor


class Multinomial(Binomial):
    """Cells come in runs of one for each category. `tested` is each run's total."""

    def __init__(
        self,
        predictor: Predictor,
        places: Sequence[Place],
        tested: Floats,
        counts: Floats,
        size: int,
    ) -> None:
        super().__init__(predictor, places, tested, counts)
        self._size = size

    @property
    def is_sparse(self) -> bool:
        return False

    def log_density(self, coefficients: Floats) -> tuple[float, Floats]:
        counts = self.design.index, self.tested, self.positive, self._size
        value, slopes = kernels.multinomial(self._values(coefficients), *counts)
        return value, self._gradient(slopes)

    def gradients(self, points: Floats) -> Floats:
        batches = np.array_split(points, -(-points.shape[1] // 64), axis=1)
        return np.hstack([self._gradients_from(self._log_shares(batch)) for batch in batches])

    def information(self, coefficients: Floats) -> Floats:
        shares = np.exp(self._log_shares(coefficients[:, None])[:, 0])
        cells, edges = np.arange(self.n_rows), np.arange(0, self.n_rows + 1, self._size)
        means = self.design.sums(cells, shares * np.sqrt(self.tested), edges)
        return self.design.crossproduct(shares * self.tested) - means.T @ means

    def _log_shares(self, points: Floats) -> Floats:
        eta = (self._indicators @ self.design.values(points)).reshape(
            -1, self._size, points.shape[1]
        )
        return special.log_softmax(eta, axis=1).reshape(self.n_rows, -1)

    def _gradients_from(self, log_shares: Floats) -> Floats:
        residuals = self.positive[:, None] - self.tested[:, None] * np.exp(log_shares)
        return self.design.to_coefficients(self._transposed @ residuals)

    @cached_property
    def _indicators(self) -> sparse.csr_array:
        return self.design.indicators()

    @cached_property
    def _transposed(self) -> sparse.csr_array:
        return self._indicators.T.tocsr()
