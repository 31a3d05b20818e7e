"""Positivity as a weekly random walk, with an effect of each region and of vaccination."""

import numpy as np
import pymc as pm


def build(cells, grid):
    keys = ["day", "region", "vaccinated"]  # the fewer cells, the quicker the sampling
    cells = cells.groupby(keys, observed=True)[["n_tested", "n_positive"]].sum().reset_index()
    coords = {
        "week": range(grid["day"].max() // 7 + 1),
        "region": grid["region"].cat.categories,
        "vaccinated": grid["vaccinated"].cat.categories,
    }
    with pm.Model(coords=coords) as model:
        # Heavy tails allow sharp turns. A learned scale would make NUTS diverge on a level curve.
        steps = pm.StudentT("steps", nu=4, sigma=0.2, dims="week")
        level = pm.Normal("intercept", -5, 2) + pm.math.concatenate([[0], steps.cumsum()])
        region = pm.ZeroSumNormal("region_effect", 0.5, dims="region")
        status = pm.ZeroSumNormal("vaccinated_effect", 1, dims="vaccinated")

        def chance(rows):
            week, weekday = np.divmod(rows["day"].to_numpy(), 7)
            eta = level[week] + (level[week + 1] - level[week]) * weekday / 7
            eta += region[rows["region"].cat.codes.to_numpy()]
            return pm.math.invlogit(eta + status[rows["vaccinated"].cat.codes.to_numpy()])

        pm.Binomial("n_positive", cells["n_tested"], chance(cells), observed=cells["n_positive"])
        pm.Deterministic("positivity", chance(grid))
    return model
