"""How often the 95% intervals hold the truth, over simulated surveys of three kinds."""

import pandas as pd

from benchmarks.harness import LEVEL, built_surveys, query, report, seed_parser

# Each kind's options. The method was chosen on other seeds than these.
SURVEYS = {
    "short": "",
    "long": "--swabs 700000 --panel-days 365 --immune-days 365",
    "small": "--swabs 150000 --panel-days 300 --immune-days 90",
}
_POSITIVITY = f"""
    select
        analysis,
        {LEVEL} as level,
        avg((positivity between lower and upper)::int) as coverage,
        avg(ln(estimate / positivity) ^ 2) as squared_error
    from results.positivity
    inner join true_positivity using (date, region, age_group)
    group by all
"""


def calibrate(kind: str, seeds: range, analyses: str) -> None:
    options, scores, fits = SURVEYS[kind], [], []
    tables = ["positivity", "fit_diagnostics"]
    for study in built_surveys(seeds, f"{{analyses: {analyses}}}", tables, *options.split()):
        scores.append(query(study, _POSITIVITY))
        fits.append(query(study, "from results.fit_diagnostics"))
    by_series = pd.concat(scores).groupby(["analysis", "level"])
    table = by_series.mean().assign(standard_error=by_series["coverage"].sem())
    table["rmse_of_log"] = table.pop("squared_error") ** 0.5
    print(table.round(3))
    figures = ["converged", "design_effect", "min_tail_ess", "seconds"]
    print(pd.concat(fits).groupby("analysis")[figures].mean().round(2))
    for level, coverage in table.loc["main", "coverage"].items():
        report(f"{kind}, coverage, {level}", f"{coverage:.1%}", "93-98%", 0.93 <= coverage <= 0.98)
    regional = table.xs("regions", level="level")["rmse_of_log"]
    if "paper" in regional:
        gain = 1 - regional["main"] / regional["paper"]
        report("main, regional error below paper's", f"{gain:.0%}", "20%", gain >= 0.2)


def main() -> None:
    parser = seed_parser(__doc__, 20)
    parser.add_argument("--survey", choices=SURVEYS, action="append", help="default: each kind")
    parser.add_argument("--paper", action="store_true", help="fit `paper` as well as `main`")
    asked = parser.parse_args()
    for kind in asked.survey or SURVEYS:
        calibrate(kind, range(1, asked.seeds + 1), "[main, paper]" if asked.paper else "main")


if __name__ == "__main__":
    main()
