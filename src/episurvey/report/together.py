"""The report's section on the sources side by side."""

import pandas as pd

from episurvey.report.charts import curves
from episurvey.report.parts import Section, words
from episurvey.report.source import Source
from episurvey.sources import source_names

_COMPARISONS = {
    "prevalence": "Infected now",
    "incidence": "Newly infected, a day",
    "ever_infected": "Ever infected",
}


def together(read: Source) -> Section:
    table = read(
        "from results.source_comparison where region = 'all' "
        f"order by source != '{source_names()[0]}', source, date"
    )
    table = table.assign(series=table["source"].map(words))
    figures = []
    for comparison, title in _COMPARISONS.items():
        rows = table[table["comparison"] == comparison]
        if rows["measures"].nunique() > 1:
            figures.append(curves(title, _what_each_measures(rows), rows))
    return Section(
        "The sources side by side",
        "They measure different things, so compare their shapes more than their levels.",
        figures,
    )


def _what_each_measures(table: pd.DataFrame) -> str:
    sources = table.drop_duplicates("measures")
    return " ".join(
        f"{row.series.split(':')[0]}: {row.measures[0].lower()}{row.measures[1:]}"
        for row in sources.itertuples()
    )
