"""How often `local`'s 95% intervals hold the truth, in simulated spreading outbreaks."""

import pandas as pd

from benchmarks.harness import asked_seeds, built_surveys, query, report

_SETTINGS = "{analyses: local}\narea_predictors: [deprivation]\nreport: {map: districts.geojson}"
_HELD = """
    select unnest(['all', if(is_sampled, null, 'no swabs'), if(in_outbreak, 'outbreaks', null)]) as
    kind, (positivity between lower and upper)::int as is_held from results.local_positivity join
    true_local_positivity using (date, area)
"""


def main() -> None:
    rows = []
    tables = ["local_positivity", "fit_diagnostics"]
    for study in built_surveys(asked_seeds(__doc__, 8), _SETTINGS, tables, "--local"):
        rows.append(query(study, _HELD).groupby("kind")["is_held"].mean())
        print(
            query(
                study, "select converged, approximation_error, seconds from results.fit_diagnostics"
            )
        )
    table = pd.DataFrame(rows)
    mean = table.mean()
    print(table.agg(["mean", "sem"]).round(3))
    report("Area-weeks", f"{mean['all']:.1%}", "92-98%", 0.92 <= mean["all"] <= 0.98)
    report("With no swabs", f"{mean['no swabs']:.1%}", "90%", mean["no swabs"] >= 0.9)


if __name__ == "__main__":
    main()
