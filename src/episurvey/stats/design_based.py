"""Design-based shares, by Taylor linearisation over first-stage clusters within strata."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import special

from episurvey.stats.adjust import adjusted_prevalence
from episurvey.stats.misclassification import Accuracy
from episurvey.stats.proportions import clopper_pearson, logit_limits

FACTORS = ("region", "age_group", "sex")
DOMAINS = ((), ("region",), ("age_group",), ("sex",), ("age_group", "sex"))
COLUMNS = {
    **dict.fromkeys(["method", *FACTORS], pa.string()),
    **dict.fromkeys(
        ["estimate", "lower", "upper", "standard_error", "design_effect"], pa.float64()
    ),
    **dict.fromkeys(["n_tested", "n_positive"], pa.int64()),
    "degrees_of_freedom": pa.int32(),
}
_SUMS = ["n_tested", "n_positive", "weighted_tested", "weighted_positive"]


def design_rows(cells: pd.DataFrame, accuracy: Accuracy | None) -> Iterator[dict[str, object]]:
    """One sample's rows of `COLUMNS`. `cells` has stratum, cluster, the factors and four sums.

    The adjustment takes the effective sample size of Korn and Graubard.
    """
    cells = cells.assign(stratum=cells["stratum"].fillna(""))
    inflation = 1.0
    for names in DOMAINS:
        for row in _domains(cells, names).to_dict("records"):
            size, share, error = row["n_tested"], row["estimate"], row["standard_error"]
            t = special.stdtrit(max(row["degrees_of_freedom"], 1), 0.975)
            if error > 1e-12:
                row["design_effect"] = error**2 * (size - 1) / (share * (1 - share))
                limits = logit_limits(share, error, t)
                size = min(size, share * (1 - share) / error**2) * (1.96 / t) ** 2
                inflation = inflation if names else max(1.0, row["design_effect"])
            else:
                # With results all alike, or one cluster, no variance can be estimated. The whole
                # sample's design effect stands in.
                size = size / inflation if row["degrees_of_freedom"] or names else 1.0
                limits = np.ravel(clopper_pearson(np.array(share * size), np.array(size)))
            limits = np.array([min(limits[0], share), max(limits[1], share)])
            key = dict.fromkeys(FACTORS, "all") | row
            yield key | {"method": "design", "lower": limits[0], "upper": limits[1]}
            if accuracy:
                adjusted = adjusted_prevalence(share * size, size, accuracy)
                counts = {name: key[name] for name in (*FACTORS, "n_tested", "n_positive")}
                yield {"method": "design_adjusted", **counts, **adjusted}


def _domains(cells: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """The weighted share, its standard error and degrees of freedom, for each level of `names`.

    A domain is a subset of the whole design, so clusters that lack it still count.
    """
    keys, clusters = ["whole", *names], cells.groupby("stratum")["cluster"].nunique()
    inside = cells[cells["n_tested"] > 0].assign(whole=0).dropna(subset=list(names))
    units = inside.groupby([*keys, "stratum", "cluster"])[_SUMS].sum()
    totals = units.groupby(keys).transform("sum")
    share = totals["weighted_positive"] / totals["weighted_tested"]
    residuals = units["weighted_positive"] - share * units["weighted_tested"]
    scores = residuals / totals["weighted_tested"]
    strata = pd.DataFrame({"score": scores, "square": scores**2, "freedom": 1})
    strata = strata.groupby([*keys, "stratum"]).sum()
    n_clusters = clusters[strata.index.get_level_values("stratum")].to_numpy()
    within = (
        (strata["square"] - strata["score"] ** 2 / n_clusters)
        * n_clusters
        / (n_clusters - 1).clip(min=1)
    )
    # A stratum's only cluster is measured from the overall mean, whose score is zero.
    variance = within.where(n_clusters > 1, strata["square"]).clip(lower=0).groupby(keys).sum()
    domains = units.groupby(keys).sum()
    domains["estimate"] = (domains.pop("weighted_positive") / domains.pop("weighted_tested")).clip(
        0, 1
    )
    domains["standard_error"] = np.sqrt(variance) * domains["estimate"].between(0, 1, "neither")
    domains["degrees_of_freedom"] = (strata["freedom"] - (n_clusters > 1)).groupby(keys).sum()
    domains["degrees_of_freedom"] -= (n_clusters == 1).all()
    return domains.reset_index().drop(columns="whole")
