"""The symptom app's time, memory and accuracy on 12 and 120 million simulated reports."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.harness import episurvey, query, report, slowest

_USERS_PER_MILLION_REPORTS = 23_300
_WINDOW = "over (partition by {} order by date rows 13 preceding)"
_INCIDENCE = f"""
    select sum(estimate) / sum(truth) - 1 as overall, median(abs(estimate / truth - 1)) as daily
    from results.app_incidence
    inner join (
        select date, avg(incidence) {_WINDOW.format("region")} as truth
        from true_app_incidence where region = 'all' and age_group = 'all'
    ) using (date)
    where region = 'all' and date >= '2020-05-20'
"""
_WORST_AREAS = f"""
    with truth as (
        select date, area, avg(incidence) {_WINDOW.format("area")} as rate from true_app_areas
    )
    select count(*) as found from results.app_hotspots
    inner join (from truth order by date desc, rate desc limit 20) using (date, area)
    where rank <= 20
"""


def median_recovery(study: Path, table: str) -> int:
    return int(
        query(study, f"select min(day) from {table} where recovered_share >= 0.5").iloc[0, 0]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("millions", type=int, nargs="*", default=[12, 120])
    for millions in parser.parse_args().millions:
        with tempfile.TemporaryDirectory() as folder:
            study = Path(folder)
            n_users = millions * _USERS_PER_MILLION_REPORTS
            episurvey("simulate", study, "--swabs", 0, "--app-users", n_users)
            (study / "study.yml").write_text("compute: {memory_limit: 4GB}\n")
            cost = episurvey("build", study)
            n_reports = query(study, "select max(n_read) from quality.input_summary").iloc[0, 0]
            met = cost.seconds <= 180 and cost.peak_gb <= 4
            report(f"{n_reports:,} reports", cost, "180 s and 4 GB at 120 million", met)
            print(f"  Slowest: {slowest(study)}")
            errors = query(study, _INCIDENCE).iloc[0]
            shown = f"{errors.overall:+.1%} overall, {errors.daily:.1%} on the median day"
            report("  Incidence error", shown, "15%", errors.abs().max() <= 0.15)
            ours, true = (
                median_recovery(study, t) for t in ("results.app_recovery", "true_app_recovery")
            )
            report("  Median recovery", f"day {ours}", f"{true} +/- 1", abs(ours - true) <= 1)
            found = query(study, _WORST_AREAS).found[0]
            report("  Worst 20 areas found", found, "15", found >= 15)


if __name__ == "__main__":
    main()
