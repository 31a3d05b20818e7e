"""A Matern process whose length scale is learned, on Solin and Sarkka's (2020) basis of sines.

The basis is fixed. The length scale only shares the variance out among its columns.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from episurvey.stats.arrays import Floats

_LOG_SD = 0.7  # so that the prior spans a quarter of its median to four times it
_MARGIN = 2.5  # beyond each end, in median length scales, since the sines are zero at their own


@dataclass(frozen=True)
class LengthScale:
    frequencies: Floats
    median: float
    smoothness: float = 1.5  # Matern's nu. A half gives AR(1) in continuous time
    name: str = "length_scale"

    @classmethod
    def with_basis(
        cls, n_days: int, days_per_function: float, median: float, smoothness: float = 1.5
    ) -> tuple["LengthScale", Floats]:
        """The basis is days x functions, and has a variance of about 1 at the median."""
        span = n_days + 2 * _MARGIN * median
        frequencies = (
            math.pi / span * np.arange(1, math.ceil(span / days_per_function) + 1, dtype=float)
        )
        shape = cls(frequencies, median, smoothness)
        sines = np.sin((np.arange(n_days)[:, None] + _MARGIN * median) * frequencies)
        return shape, sines * np.sqrt(2 / span * shape._density(median))

    @classmethod
    def autoregressive(
        cls, n_days: int, days_per_function: float, median: float
    ) -> tuple["LengthScale", Floats]:
        """AR(1) on cosines, less their constant. Being free at the ends, they need less margin."""
        span = n_days + median
        frequencies = np.arange(1.0, math.ceil(span / days_per_function) + 1) * (math.pi / span)
        shape = cls(frequencies, median, 0.5)
        cosines = np.cos((np.arange(n_days)[:, None] + median / 2) * frequencies)
        return shape, cosines * np.sqrt(2 / span * shape._density(median))

    def after(self, n_columns: int) -> "LengthScale":
        """For a basis that starts with other columns, which it leaves alone."""
        return replace(self, frequencies=np.pad(self.frequencies, (n_columns, 0)))

    def value(self, x: Any) -> Any:
        return self.median * math.e ** (_LOG_SD * x)

    def variances(self, x: Any) -> Any:
        ratios = self._density(self.value(x)) / self._density(self.median)
        return 1 + (ratios - 1) * np.sign(self.frequencies)

    def _density(self, length: Any) -> Any:
        nu = self.smoothness
        height = math.sqrt(2 * math.pi / nu) * math.gamma(nu + 0.5) / math.gamma(nu)
        return height * length * (1 + length**2 * self.frequencies**2 / (2 * nu)) ** -(nu + 0.5)
