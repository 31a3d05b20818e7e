"""How often the 95% intervals hold the truth, over simulated surveys of the paper's size."""

import pandas as pd

from benchmarks.harness import LEVEL, asked_seeds, built_surveys, query, report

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


def main() -> None:
    scores, fits = [], []
    for study in built_surveys(asked_seeds(__doc__, 20), "{}", ["positivity", "fit_diagnostics"]):
        scores.append(query(study, _POSITIVITY))
        fits.append(query(study, "from results.fit_diagnostics"))
    table = pd.concat(scores).groupby(["analysis", "level"]).mean()
    table["rmse_of_log"] = table.pop("squared_error") ** 0.5
    print(table.round(3))
    print(pd.concat(fits).groupby("analysis")[["converged", "design_effect"]].mean().round(2))
    for level, coverage in table.loc["main", "coverage"].items():
        report(f"main, coverage, {level}", f"{coverage:.1%}", "92-99%", 0.92 <= coverage <= 0.99)
    regional = table.xs("regions", level="level")["rmse_of_log"]
    gain = 1 - regional["main"] / regional["paper"]
    report("main, regional error below paper's", f"{gain:.0%}", "20%", gain >= 0.2)


if __name__ == "__main__":
    main()
