"""Every swab analysis on 1.2 million simulated swabs: its cost, and whether it finds the truth."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.harness import episurvey, query, report, simulate_swabs, slowest

_SHORT = "{:.3g}".format
_CHECKS = {
    "Seconds by analysis": """
        select analysis, count(*) as fits, sum(converged::int) as converged, sum(seconds)::int as s
        from results.fit_diagnostics group by all order by s desc
    """,
    "Days on which the national interval holds the truth": """
        select analysis, avg((positivity between lower and upper)::int) as coverage
        from results.positivity inner join true_positivity using (date, region, age_group)
        where outcome = 'positive' and region = 'all' and age_group = 'all' group by all
        order by all
    """,
    "The age surface's peak against age 50 (truly at 18 to 23, in late September)": """
        select region, arg_max(ratios.age, ratio) as age, arg_max(date, ratio) as date,
            max(ratio) as ratio
        from (
            select *,
                estimate / max(estimate) filter (age = 50) over (partition by region, date) as ratio
            from results.age_surface
        ) as ratios group by all order by all
    """,
    "The share of positives with symptoms, and the share that the visits show": """
        select avg(estimate) as estimate, min(shown) as shown,
            avg((shown between lower and upper)::int) as coverage
        from results.symptom_share, (
            select avg(symptoms_around::int) as shown from intermediate.int_visits
            where is_positive and visit_date <= '2020-10-18'
        )
        where region = 'all' and not provisional
    """,
    "Patient-facing against other work at 35+ (truly over 3.5 in May, and 1 in October)": """
        select month(date) as month,
            avg(estimate) filter (level = 'yes') / avg(estimate) filter (level = 'no') as ratio
        from results.risk_trends where factor = 'patient_facing' and age_group = '35+'
        group by all order by all
    """,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="build the study here, and leave it")
    with tempfile.TemporaryDirectory() as folder:
        study = parser.parse_args().keep or Path(folder)
        simulate_swabs(study, settings="swabs: {analyses: all}")
        cost = episurvey("build", study)
        report("All analyses", cost, "150 s and 4 GB", cost.seconds <= 150 and cost.peak_gb <= 4)
        print(f"Slowest: {slowest(study)}")
        for title, sql in _CHECKS.items():
            print(f"\n{title}\n{query(study, sql).to_string(index=False, float_format=_SHORT)}")


if __name__ == "__main__":
    main()
