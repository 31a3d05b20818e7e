"""Whether incidence, R and the peak's date are found, on simulated surveys whose wave peaks.

With --panel they are small weekly panels, through several waves that turn abruptly.
"""

import pandas as pd

from benchmarks.calibration import SURVEYS
from benchmarks.harness import LEVEL, built_surveys, query, report, seed_parser
from episurvey.incidence.renewal import generation_weights

_INCIDENCE = f"""
    select 'incidence' as measure, {LEVEL} as level,
        avg((truth.incidence between lower and upper)::int) as coverage
    from results.incidence inner join true_incidence as truth using (date, region, age_group)
    where not provisional group by all
"""
_WEIGHTS = generation_weights(5.5, 2.1)
_PRESSURE = " + ".join(
    f"{weight} * lag(incidence, {lag}) over by_date" for lag, weight in enumerate(_WEIGHTS)
)
_R = f"""
    select 'R' as measure, {LEVEL} as level, avg((r between lower and upper)::int) as coverage
    from results.reproduction_number inner join (
        select *, incidence / ({_PRESSURE}) as r from true_incidence
        where age_group = 'all' window by_date as (partition by region order by date)
    ) using (date, region)
    where source = 'swabs' and not provisional group by all
"""
_PEAK = """
    select arg_max(date, estimate) - arg_max(date, true_incidence.incidence) as days_late
    from results.incidence inner join true_incidence using (date, region, age_group)
    where region = 'all' and age_group = 'all' and not provisional
"""


def main() -> None:
    scores, peaks, tables = [], [], ["incidence", "reproduction_number"]
    parser = seed_parser(__doc__, 10)
    parser.add_argument("--panel", action="store_true")
    asked = parser.parse_args()
    options = (SURVEYS["small"] if asked.panel else "--peaked").split()
    for study in built_surveys(range(1, asked.seeds + 1), "{analyses: main}", tables, *options):
        scores += [query(study, sql) for sql in (_INCIDENCE, _R)]
        peaks.append(int(query(study, _PEAK).days_late[0]))
    coverages = pd.concat(scores).groupby(["measure", "level"]).coverage.mean()
    for (measure, level), coverage in coverages.items():
        report(
            f"{measure}, coverage, {level}", f"{coverage:.1%}", "93-98%", 0.93 <= coverage <= 0.98
        )
    if not asked.panel:  # whose waves are of like height
        report("Days by which the peak is late", peaks, "4", max(map(abs, peaks)) <= 4)


if __name__ == "__main__":
    main()
