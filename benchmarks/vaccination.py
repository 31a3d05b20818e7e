"""Coverage where the vaccinated respond twice as often and are infected half as often."""

import pandas as pd

from benchmarks.harness import LEVEL, asked_seeds, built_surveys, query, report

_SWABS = "{analyses: [main, by_status], models: {by_status: {terms: vaccinated}}}"
_SCORES = f"""
    select analysis, {LEVEL} as level, avg((positivity between lower and upper)::int) as coverage,
        avg(ln(estimate / positivity)) as bias
    from results.positivity inner join true_positivity using (date, region, age_group)
    group by all
"""


def main() -> None:
    settings, options = f"{_SWABS}\nfactors: {{vaccinated: {{}}}}", ("--vaccination",)
    studies = built_surveys(asked_seeds(__doc__, 10), settings, ["positivity"], *options)
    by_series = pd.concat(query(study, _SCORES) for study in studies).groupby(["analysis", "level"])
    table = by_series.mean().assign(standard_error=by_series["coverage"].sem())
    print(table.round(3))
    for level, coverage in table.loc["by_status", "coverage"].items():
        report(f"With the factor, {level}", f"{coverage:.1%}", "93-98%", 0.93 <= coverage <= 0.98)


if __name__ == "__main__":
    main()
