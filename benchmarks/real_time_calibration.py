"""Weekly backtests of simulated surveys with abrupt turns, against the truth."""

import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.harness import LEVEL, asked_seeds, episurvey, query, report, simulate_swabs

_SURVEYS = ["--noisy", "--peaked --noisy", "--swabs 400000 --panel-days 300 --immune-days 90", ""]
_SEEDS_TUNED_ON = 5
_HELD = f"""
    with truth as (
        select *,
            (ln(lead(positivity) over by_date) - ln(lag(positivity) over by_date)) / 2 as growth
        from true_positivity window by_date as (partition by region, age_group order by date)
    ), past as (
        select *, date - min(date) over (partition by as_of) as horizon from fits.backtest_estimates
    )
    select as_of, quantity, horizon, {LEVEL} as level,
        (if(quantity = 'growth', growth, positivity) between lower and upper)::int as held
    from past join truth using (date, region, age_group) where horizon % 7 = 0
"""


def main() -> None:
    held, scores = [], []
    for seed in (number + _SEEDS_TUNED_ON for number in asked_seeds(__doc__, 5)):
        options = _SURVEYS[(seed - 1) % len(_SURVEYS)].split()
        with tempfile.TemporaryDirectory() as folder:
            study = simulate_swabs(
                Path(folder), "--seed", seed, *options, settings="swabs: {analyses: main}"
            )
            episurvey("build", study)
            cost = episurvey("backtest", study)
            held.append(query(study, _HELD).assign(seed=seed))
            scores.append(query(study, "from results.backtest_scores where horizon_days > 0"))
        report(
            f"Seed {seed}, {held[-1]['as_of'].nunique()} cut-offs",
            cost,
            "180 s",
            cost.seconds <= 180,
        )
    table = pd.concat(held).pivot_table("held", ["quantity", "horizon"], "level")
    print(table.round(3))
    for (quantity, horizon), share in table["national"].items():
        report(
            f"National {quantity}, day {horizon}", f"{share:.1%}", "92-98%", 0.92 <= share <= 0.98
        )
    means = pd.concat(scores).groupby("level")[["interval_score", "baseline_interval_score"]].mean()
    for level, (ours, flat) in means.iterrows():
        report(
            f"Gain on the flat baseline, {level}",
            f"{1 - ours / flat:.0%}",
            "20%",
            ours <= 0.8 * flat,
        )


if __name__ == "__main__":
    main()
