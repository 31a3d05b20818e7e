"""Whether incidence, R and the peak's date are found, on simulated surveys whose wave peaks."""

import pandas as pd

from benchmarks.harness import LEVEL, asked_seeds, built_surveys, query, report
from episurvey.incidence.renewal import generation_weights

_INCIDENCE = f"""
    select 'incidence' as measure, {LEVEL} as level,
        avg((truth.incidence between lower and upper)::int) as coverage
    from results.incidence inner join true_incidence as truth using (date, region, age_group)
    where not provisional group by all
"""
_WEIGHTS = generation_weights(5.5, 2.1)
_PRESSURE = " + ".join(
    f"{weight} * lag(incidence, {lag}) over own" for lag, weight in enumerate(_WEIGHTS)
)
_R = f"""
    select 'R' as measure, {LEVEL} as level, avg((r between lower and upper)::int) as coverage
    from results.reproduction_number inner join (
        select *, incidence / ({_PRESSURE}) as r from true_incidence
        where age_group = 'all' window own as (partition by region order by date)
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
    for study in built_surveys(asked_seeds(__doc__, 5), "{analyses: main}", tables, "--peaked"):
        scores += [query(study, sql) for sql in (_INCIDENCE, _R)]
        peaks.append(int(query(study, _PEAK).days_late[0]))
    coverages = pd.concat(scores).groupby(["measure", "level"]).coverage.mean()
    for (measure, level), coverage in coverages.items():
        report(f"{measure}, coverage, {level}", f"{coverage:.1%}", "90%", coverage >= 0.9)
    report("Days by which the peak is late", peaks, "4", max(map(abs, peaks)) <= 4)


if __name__ == "__main__":
    main()
