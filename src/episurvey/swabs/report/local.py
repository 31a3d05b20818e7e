"""The report's section on the swabs' local areas."""

import pandas as pd

from episurvey.report.local import local_items, local_point
from episurvey.report.parts import NO_SECTION, Section
from episurvey.report.source import NATIONAL, Source

# Of several analyses with local areas, the report shows one.
_SHOWN = """analysis = (
    select analysis from results.local_positivity where outcome = 'positive'
    order by analysis != 'local', analysis limit 1
) and outcome = 'positive'"""


def _areas(read: Source) -> pd.DataFrame:
    return read(f"from results.local_positivity where {_SHOWN}")


def points(read: Source) -> list[str]:
    return local_point(_areas(read)) if read.has("local_positivity") else []


def section(read: Source) -> Section:
    if not read.has("local_positivity"):
        return NO_SECTION
    whole = read(f"from results.positivity where {_SHOWN} and {NATIONAL} order by date")
    return Section(
        "Local areas",
        "Each area's estimate draws on its neighbours, its region and the weeks around it. So a "
        "brief or small outbreak is toned down.",
        list(local_items(read, _areas(read), whole, "Testing positive, by area")),
    )
