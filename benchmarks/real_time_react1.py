"""`main`'s last day and forecast on REACT-1's daily counts, cut on several days of each round.

Each fit has 150 days of history. The settled estimate is that of three weeks later. The model was
chosen on the rounds of 2020, so the later ones are given apart.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import report
from episurvey.engines import Sampling
from episurvey.model.mrp import Model
from episurvey.model.spec import Spec
from episurvey.stats.forecast import forecast
from episurvey.stats.summary import interval
from episurvey.swabs.analyses import MAIN
from tests.support.surveys import of_regions, react1_daily

_PLAIN = replace(MAIN, effects=tuple(e for e in MAIN.effects if e.time not in ("turn", "daily")))
_DAYS_INTO_ROUND, _DAY = (3, 6, 9, 12), pd.Timedelta(days=1)


def national(spec: Spec, counts: pd.DataFrame) -> np.ndarray:
    survey = of_regions(counts)
    weights, sampling = survey.margins([()])[1], Sampling(1, 2, 500, "laplace")
    return Model(spec, survey).sample(weights, sampling, lambda _: None).reported[0]


def score(draws: np.ndarray, settled: np.ndarray) -> np.ndarray:
    """As `backtest_scores` has it."""
    (middle, low, high), seen = np.log(list(interval(draws).values())), np.log(settled)
    outside = np.maximum(low - seen, seen - high).clip(min=0)
    return (np.abs(seen - middle) / 2 + 0.025 * (high - low) + outside) / 1.5


def cut(counts: pd.DataFrame, day: pd.Timestamp, busy: pd.Index) -> dict[str, float]:
    recent = counts[counts["date"] > day - 150 * _DAY]
    known = recent[recent["date"] <= day]
    draws = national(MAIN, known)
    later = np.median(national(MAIN, recent[recent["date"] <= day + 21 * _DAY]), axis=1)
    (_, lower, upper), (_, low, high) = (
        interval(curve[-1]).values() for curve in (draws, national(_PLAIN, known))
    )
    ahead = np.array([h for h in range(1, 15) if day + h * _DAY in busy], int)
    paths = forecast(draws, 14, np.random.default_rng(1), is_whole=True)[ahead - 1]
    settled = later[len(draws) - 1 + ahead]
    return {
        "held": lower < later[len(draws) - 1] < upper,
        "width": np.log(upper / lower),
        "plain_width": np.log(high / low),
        "score": score(paths, settled).sum(),
        "flat_score": score(draws[-1], settled).sum(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("react1", type=Path, help="the folder with positive.csv and total.csv")
    counts = react1_daily(parser.parse_args().react1)
    sizes = counts.groupby("date")["n_tested"].sum()
    busy = sizes.index[sizes > 1000]
    starts = busy[1:][np.diff(busy) > np.timedelta64(6, "D")]
    days = [day for start in starts for k in _DAYS_INTO_ROUND if (day := start + k * _DAY) in busy]
    table = pd.DataFrame([cut(counts, day, busy) for day in days], pd.Index(days))
    for name, cuts in {"2020": table[:"2020"], "Later": table["2021":], "All": table}.items():
        held, ratio = cuts["held"].mean(), cuts["width"].median() / cuts["plain_width"].median()
        gain = 1 - cuts["score"].sum() / cuts["flat_score"].sum()
        report(f"{name}, last days held", f"{held:.1%} of {len(cuts)}", "93%", held >= 0.93)
        report(
            f"{name}, width over that with no noise or turn", f"{ratio:.2f}", "1.4", ratio <= 1.4
        )
        report(f"{name}, forecast's gain on the flat baseline", f"{gain:.0%}", "20%", gain >= 0.2)


if __name__ == "__main__":
    main()
