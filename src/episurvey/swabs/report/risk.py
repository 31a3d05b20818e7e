"""The report's section on risk factors."""

from datetime import date

from episurvey.report.charts import curves, forest
from episurvey.report.methods import stored_settings
from episurvey.report.parts import (
    Figure,
    Panel,
    Section,
    day,
    words,
)
from episurvey.report.source import BY_AGE, Source

_FACTORS = {
    "n_children": "Children in household",
    "lives_with_17_24": "Lives with someone aged 17-24",
    "ethnicity_white_other": "Ethnicity, in two groups",
    "contact_carehome": "Care-home contact",
    "contact_hospital": "Hospital contact",
}


def section(read: Source) -> Section:
    effects = read("""
        select factor, level, estimate, lower_clustered as lower, upper_clustered as upper,
            max(if(is_reference, level, null)) over (partition by factor) as reference
        from results.risk_factors where model = 'model_1'
        qualify not is_reference and estimate is not null
        order by factor, level
    """)
    labels = [
        f"{_factor(row.factor)}: {row.level.replace('_', ' ')}" for row in effects.itertuples()
    ]
    references = "; ".join(
        dict.fromkeys(
            f"{_factor(row.factor).lower()} {row.reference.replace('_', ' ')}"
            for row in effects.itertuples()
        )
    )
    trends = read(f"from results.risk_trends order by factor, {BY_AGE}, age_group, level, date")
    trends = trends.assign(panel="Aged " + trends["age_group"], series=trends["level"].map(words))
    return Section(
        "Who is most at risk",
        "How exposure differs between groups. These are associations, and need not be causes.",
        [
            Figure(
                f"Relative exposure at ages 16 to 74{_risk_window(read)}",
                "A value of 2 is twice the exposure of the reference group, other things equal. "
                f"Bars allow for clustering in households. The references are: {references}.",
                [Panel("", forest(effects.assign(label=labels)))] if labels else [],
            ),
            *(
                curves(f"Testing positive: {_factor(factor).lower()}", "", rows)
                for factor, rows in trends.groupby("factor")
            ),
        ],
    )


def _risk_window(read: Source) -> str:
    window = stored_settings(read)["swabs"]["risk_factors"]
    return "".join(
        f", {word} {day(date.fromisoformat(window[key]))}"
        for word, key in (("from", "start_date"), ("up to", "end_date"))
        if window[key]
    )


def _factor(name: str) -> str:
    return _FACTORS.get(name, words(name))
