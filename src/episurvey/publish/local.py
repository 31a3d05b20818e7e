"""The rule for local areas, whose estimates could be run back through the model to their counts."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable

import numpy as np
from scipy import special

from episurvey.model.local import rank_limits
from episurvey.publish.coarsen import LOGIT, Z, blur
from episurvey.publish.draft import LIMITS, Columns, hide
from episurvey.publish.ledger import Row

_FIGURES = [*LIMITS, "probability_above_national", "probability_increasing"]
_FIGURES += ["rank_lower", "rank_upper"]
COLUMNS = Columns(free="population", ruled=" ".join(_FIGURES))
_CHANCES = (0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99)
_DRAWS = 400


def coarsen_areas(
    rows: Iterable[Row], wholes: Iterable[Row], period: Callable[[Row], Hashable], min_count: int
) -> None:
    """Rounds each area's distance from its region. `wholes` are the regions' published rows.

    An area's chance of being above the nation, and its rank, are then worked out again from what
    is published.
    """
    known = {(period(row), row["region"]): row for row in wholes if row["estimate"] is not None}
    periods = defaultdict(list)
    for row in rows:
        if (nation := known.get((period(row), "all"))) is None:
            hide(row, _FIGURES)
            continue
        region = known.get((period(row), row["region"]), nation)
        blur(row, LOGIT, min_count, float(_logits([region])[0, 0]))
        if (rising := row["probability_increasing"]) is not None:
            row["probability_increasing"] = min(_CHANCES, key=lambda chance: abs(chance - rising))
        periods[period(row)].append(row)
    for key, areas in periods.items():
        (centre, low, high), (whole, least, most) = _logits(areas), _logits([known[key, "all"]])
        # What all areas share does not change their order.
        errors = np.sqrt(np.maximum((high - low) ** 2 - (most - least) ** 2, (high - low) ** 2 / 4))
        errors = errors.clip(min=1e-9) / (2 * Z)
        noise = np.random.default_rng(0).standard_normal((len(areas), _DRAWS), np.float32)
        ranks = rank_limits((centre[:, None] + errors[:, None] * noise).astype(np.float32))
        above = special.ndtr((centre - whole) / errors).round(2).clip(0.01, 0.99)
        for i, row in enumerate(areas):
            row["probability_above_national"] = float(above[i])
            row.update({name: int(limit[i]) for name, limit in ranks.items()})


def _logits(rows: list[Row]) -> np.ndarray:
    return special.logit(
        np.clip([[row[name] for row in rows] for name in LIMITS], 1e-12, 1 - 1e-12)
    )
