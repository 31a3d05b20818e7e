"""Three pathogens and a takeover, in simulation: coverage, the flag, false alarms and time."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import (
    asked_seeds,
    built_surveys,
    episurvey,
    forget_build,
    query,
    report,
    simulate_swabs,
)
from episurvey.study import Study
from episurvey.warehouse.direct import DirectBuild

_SEEDS_TUNED_ON = 6
_THREE = "{SARS-CoV-2: {result: result}, Influenza: {result: flu}, RSV: {result: rsv}}"
_TRUE = """
    select *, positivity / sum(positivity) over (partition by date, region) as share
    from true_variant_positivity where age_group = 'all'
"""
_HELD = f"""
    with truth as ({_TRUE})
    select measure, if(region = 'all', 'national', 'regions') as level,
        avg((if(measure = 'share', share, positivity) between lower and upper)::int) as coverage
    from (
        select *, 'share' as measure from results.variant_share union all by name
        select *, 'positivity' as measure from results.variant_positivity
    ) join truth using (date, region, variant)
    where share > 0.001 group by all
"""
_FLAGS = "select variant, is_masked from results.variant_summary where region = 'all'"


def flags(study: Path, day: pd.Timestamp) -> pd.Series:
    with DirectBuild(Study(study), day.date()) as warehouse:
        warehouse.build("variant_summary")
    return query(study, _FLAGS).set_index("variant")["is_masked"].fillna(False)


def main() -> None:
    held, caught, alarms = [], [], []
    tables = ["variant_share", "variant_positivity"]
    seeds = range(_SEEDS_TUNED_ON + 1, _SEEDS_TUNED_ON + asked_seeds(__doc__, 10).stop)
    for study in built_surveys(seeds, "{analyses: main}", tables, "--winter"):
        held.append(query(study, _HELD))
        new = query(study, f"from ({_TRUE}) where region = 'all' and variant = 'New' order by date")
        before = new.loc[new["share"] < 0.25, "date"].max()
        caught.append(bool(flags(study, before).get("New")))
        # Before the new variant, neither of the others has any advantage.
        for weeks in (9, 12):
            alarms += list(
                flags(study, before - pd.Timedelta(weeks=weeks))
                .reindex(["Old", "Minor"])
                .fillna(False)
            )
    for name, share in pd.concat(held).groupby(["measure", "level"])["coverage"].mean().items():
        report(", ".join(name), f"{share:.1%}", "92-98%", 0.92 <= share <= 0.98)
    report("Flagged before a quarter", f"{sum(caught)} of {len(caught)}", "all", all(caught))
    print(f"False alarms: {np.sum(alarms)} of {len(alarms)}")
    with tempfile.TemporaryDirectory() as folder:
        study, costs = simulate_swabs(Path(folder), "--winter"), []
        for pathogens in ("{}", _THREE):
            forget_build(study)
            settings = f"swabs: {{analyses: main, pathogens: {pathogens}}}"
            (study / "study.yml").write_text(settings)
            costs.append(episurvey("build", study).seconds)
    shown = f"{costs[1]:.0f} s against {costs[0]:.0f} s"
    report("Three pathogens against one", shown, "twice", costs[1] <= 2 * costs[0])


if __name__ == "__main__":
    main()
