"""The report's section on new infections and R."""

from episurvey.report.charts import PER_100K, RATIO, curves
from episurvey.report.parts import (
    Section,
)
from episurvey.report.source import IN_100K, PLACE, Source


def section(read: Source) -> Section:
    daily = read(f"""
        select date, {PLACE} as panel, region, provisional, {IN_100K}
        from results.incidence where age_group = 'all' order by panel, date
    """)
    r = read(f"""
        select *, {PLACE} as panel,
            if(source = 'app', 'From the symptom app', 'From swabs') as series
        from results.reproduction_number order by source desc, panel, date
    """)
    whole = r[r["region"] == "all"]
    late = "Dashed days are provisional: swabs have yet to find most of those infections."
    return Section(
        "New infections and R",
        "New infections are traced back from the swabs, by the day of infection. "
        "R is the number of people that each case infects: above 1 the epidemic grows.",
        [
            curves(
                "New infections a day, for each 100,000 people",
                late,
                daily[daily["region"] == "all"],
                PER_100K,
            ),
            curves(
                "New infections by region",
                "A day, for each 100,000 people.",
                daily[daily["region"] != "all"],
                PER_100K,
            ),
            curves(
                "The reproduction number, R",
                "",
                whole.assign(panel=whole["series"], series=""),
                RATIO,
                reference=1,
                same_scale=False,
            ),
            curves(
                "R by region, from swabs",
                "",
                r[(r["region"] != "all") & (r["source"] == "swabs")],
                RATIO,
                reference=1,
            ),
        ],
    )
