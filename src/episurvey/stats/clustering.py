"""Cluster-robust draws from a model that takes its swabs to be independent.

There are two steps. The log likelihood is tempered, or divided by about the design effect, so that
clustering is not taken for signal. That sets how smooth the curves are. The draws are then
stretched about their mean to the sandwich covariance, which sets how wide the intervals are. No one
number could do that for every series: households span age groups but not regions, repeat visits
cluster within a month, and immunity undoes that over a year.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from episurvey.stats import laplace
from episurvey.stats.arrays import Flags, Floats, Indices, Ints
from episurvey.stats.likelihood import Binomial, Linearised

_CLUSTERS_AT_ONCE = 4000
# Regions differ least at a wave's peak, where the data that set their SD are. So in a survey of
# several waves, tempering by the curves' whole design effect smooths too much of the rest away.
_LEAST_TEMPERING = 2 / 3


@dataclass(frozen=True)
class Clusters:
    """The swabs, one cluster's after another's. A cluster is a household, or a participant."""

    edges: Indices
    cell: Indices
    positive: Flags

    @classmethod
    def of(cls, cluster: Ints, cell: Ints, positive: Flags) -> "Clusters":
        """Sorts the swabs, so that their order has no effect. Clusters are numbered 0, 1, 2, ..."""
        packed = np.sort(cluster.astype(np.int64) << 32 | cell.astype(np.int64) << 1 | positive)
        edges = np.concatenate([[0], np.bincount(cluster).cumsum()]).astype(np.uint32)
        return cls(edges, (packed >> 1 & 0x7FFFFFFF).astype(np.uint32), (packed & 1).astype(bool))


@dataclass(frozen=True)
class Clustering:
    design_effect: float = 1.0  # the survey total's or the curves' average, whichever is larger
    tempering: float = 1.0  # what the log likelihood is divided by
    reshaping: Floats | None = None  # multiplies each draw's distance from the mean

    @classmethod
    def stated(cls, design_effect: float) -> "Clustering":
        """Where the swabs' own clusters are unknown, one number has to serve every series."""
        return cls(design_effect, design_effect)


def estimate_clustering(model: Callable[[float], Binomial], clusters: Clusters) -> Clustering:
    """The design effect, and the two corrections for it.

    `model` gives the likelihood whose logarithm is divided by its argument.
    """
    likelihood = model(1.0)
    if len(clusters.edges) > len(clusters.cell) or clusters.positive.std() == 0:
        return Clustering()  # single swabs, or results all alike, say nothing about clustering
    prior = likelihood.predictor.prior
    fit = laplace.approximate(prior, likelihood)
    linearised = likelihood.linearise(fit.mode)
    by_cluster, by_swab = _score_products(likelihood, linearised, clusters)
    residuals = clusters.positive - linearised.positive[clusters.cell]
    totals = np.add.reduceat(residuals, clusters.edges[:-1])
    of_total = float(totals @ totals / (residuals @ residuals))
    of_curves = float(np.vdot(fit.covariance, by_cluster) / np.vdot(fit.covariance, by_swab))
    # Rounded, so that the order of the clusters cannot reach the sampler through the last digits.
    effect = round(max(1.0, of_total, of_curves), 3)
    tempering = round(max(1.0, of_total, _LEAST_TEMPERING * of_curves), 3)
    covariance = laplace.approximate(prior, model(tempering), fit.mode, fit.sds).covariance
    excess = by_cluster / tempering**2 - by_swab / tempering
    return Clustering(effect, tempering, _reshaping(covariance, excess, least=1 / tempering))


def _score_products(
    likelihood: Binomial, linearised: Linearised, clusters: Clusters
) -> tuple[Floats, Floats]:
    """The summed outer products of the clusters' scores, and of the single swabs' scores."""
    negatives = likelihood.tested - likelihood.positive
    squares = likelihood.positive / linearised.positive**2 + negatives / linearised.negative**2
    by_swab = likelihood.crossproduct(linearised, squares)
    by_cluster = np.zeros_like(by_swab)
    for first in range(0, len(clusters.edges) - 1, _CLUSTERS_AT_ONCE):
        edges = clusters.edges[first : first + _CLUSTERS_AT_ONCE + 1].astype(np.int64)
        swabs = slice(edges[0], edges[-1])
        cell, rows = clusters.cell[swabs], edges - edges[0]
        slopes = 1 / np.where(
            clusters.positive[swabs], linearised.positive[cell], -linearised.negative[cell]
        )
        scores = likelihood.design.sums(cell, slopes * linearised.by_eta[cell], rows)
        nuisance = np.add.reduceat(slopes * linearised.by_nuisance[:, cell], rows[:-1], axis=1)
        scores[:, len(by_swab) - len(nuisance) :] = nuisance.T
        by_cluster += scores.T @ scores
    return by_cluster, by_swab


def _reshaping(covariance: Floats, excess: Floats, least: float) -> Floats:
    """The matrix that turns a covariance V into V + V excess V, and moves draws least to do so.

    No direction keeps less than the share `least` of its variance.
    """
    root = linalg.cholesky(covariance, lower=True)
    values, vectors = linalg.eigh(root.T @ excess @ root)
    stretched = root @ (vectors * np.sqrt((1 + values).clip(min=least))) @ vectors.T
    return linalg.solve_triangular(root, stretched.T, trans="T", lower=True).T
