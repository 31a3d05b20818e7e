"""BYM2 (Riebler et al. 2016): a scaled intrinsic autoregression, mixed with independent noise.

In the eigenvectors of the graph's Laplacian both parts are independent from column to column. So
the mixture is a basis, and a share of variance for each of its columns.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import linalg, sparse, special
from scipy.sparse.csgraph import connected_components

from episurvey.stats.arrays import Floats, Ints
from episurvey.stats.basis import signs

_KNOTS = np.linspace(-4, 4, 33)  # of a standard normal, at which the prior's quantiles are taken
_MOST_LOGIT = 7.0


def spectrum(n_areas: int, pairs: Ints) -> tuple[Floats, Floats]:
    """The eigenvectors of the structured part, and its variance along each.

    Each connected component sums to zero, and is scaled so that the geometric mean of its areas'
    variances is 1. An island is independent of the rest, whatever the mixture.
    """
    links = sparse.csr_array((np.ones(len(pairs)), pairs.T), (n_areas, n_areas))
    links = (links + links.T) > 0
    vectors, variances = np.eye(n_areas), np.ones(n_areas)
    component = connected_components(links, directed=False)[1]
    for label in np.flatnonzero(np.bincount(component) > 1):
        inside = np.flatnonzero(component == label)
        adjacency = links[inside][:, inside].toarray()
        # A tiny perturbation splits equal eigenvalues, whose vectors would differ by processor.
        degrees = adjacency.sum(axis=1) + 1e-6 * np.sin(np.arange(len(inside)))
        values, columns = linalg.eigh(np.diag(degrees) - adjacency, driver="evd")
        inverses = np.concatenate([[0], 1 / values[1:]])
        vectors[np.ix_(inside, inside)] = columns * signs(columns)
        variances[inside] = inverses / math.exp(np.log(columns**2 @ inverses).mean())
    return vectors, variances


@dataclass(frozen=True)
class Mixing:
    """The share of an effect's variance that is spatial."""

    structured: Floats  # the structured part's variance along each row of coefficients
    logits: Floats  # of the share, at the knots
    name: str = "spatial_share"

    @classmethod
    def under(cls, structured: Floats, quantile: Callable[[Floats], Floats]) -> "Mixing":
        """With the prior on the share that has this quantile function."""
        logits = special.logit(quantile(special.ndtr(_KNOTS)))
        return cls(structured, logits.clip(-_MOST_LOGIT, _MOST_LOGIT))

    @classmethod
    def penalised(cls, structured: Floats) -> "Mixing":
        """Under the penalised-complexity prior that puts two-thirds below a half."""
        shares = special.expit(np.linspace(-_MOST_LOGIT, _MOST_LOGIT, 181))
        excess = shares[:, None] * (structured - 1)
        distance = np.sqrt((excess - np.log1p(excess)).sum(axis=1))
        # The distance is exponential, cut off at the wholly spatial model.
        curves = np.expm1(-np.geomspace(0.01, 10, 400)[:, None] * distance / distance[-1])
        curves /= curves[:, -1:]
        below = curves[np.abs(curves[:, len(shares) // 2] - 2 / 3).argmin()]
        return cls.under(structured, lambda chance: np.interp(chance, below, shares))

    def value(self, x: Any) -> Any:
        """The share. Its logit is linear between the knots, written with `abs` to suit tensors."""
        bends = np.diff(np.diff(self.logits) / np.diff(_KNOTS), prepend=0, append=0)
        ramps = (abs(x[..., None] - _KNOTS) * bends).sum(-1) / 2
        return 1 / (1 + math.e ** -(self.logits[[0, -1]].mean() + ramps))

    def variances(self, x: Any) -> Any:
        return (self._mixed(x) / self.at_median)[:, None]

    @cached_property
    def at_median(self) -> Floats:
        """Each row's variance, which the loadings have to carry."""
        return self._mixed(np.float64(0))

    def _mixed(self, x: Any) -> Any:
        return 1 + self.value(x) * (self.structured - 1)
