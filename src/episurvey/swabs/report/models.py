"""The report on a study's own models, and on how well each model fits."""

import pandas as pd

from episurvey.report.charts import curves
from episurvey.report.parts import NO_FIGURE, NO_TABLE, Figure, Section, Table, words
from episurvey.report.source import BY_AGE, NATIONAL, PLACE, Source
from episurvey.swabs.report.queries import IN_HEADLINE, MID_WEEK

_USER_DEFINED = """
    analysis in (
        select unnest(json_keys(settings, '$.swabs.models')) from results.releases
        where release = (select max(release) from results.releases)
    )
"""


def own_models(read: Source) -> Section:
    figures = []
    if read.has("positivity_by_group"):
        overall = read(f"from results.positivity where {_USER_DEFINED} and {NATIONAL} order by all")
        crossed = read(f"""
            select *, region as panel, 'Aged ' || age_group as series from results.positivity
            where region != 'all' and age_group != 'all'
            order by analysis, outcome, region, {BY_AGE}, date
        """)
        groups = read(
            f"select *, {PLACE} as panel, level as series from results.positivity_by_group "
            "order by all"
        )
        for (analysis, outcome), national in overall.groupby(["analysis", "outcome"]):
            title = f"{words(analysis)}: {'testing positive' if outcome == 'positive' else outcome}"
            figures.append(curves(title, "", national))
            of_this_fit = "analysis == @analysis and outcome == @outcome"
            for factor, rows in groups.query(of_this_fit).groupby("factor"):
                by = factor.replace("_", " ").replace(":", " and ")
                figures += [
                    curves(f"{title}, by {by}", "", part)
                    for _, part in rows.groupby(rows["region"] != "all")
                ]
            figures.append(curves(f"{title}, by region and age", "", crossed.query(of_this_fit)))
    lead = "Models that this study states for itself, each weighted to the population."
    return Section("The study's own models", lead, figures)


def three_estimates(read: Source) -> Figure:
    if not read.has("predictive_checks"):
        return NO_FIGURE
    headline = f"{IN_HEADLINE} and {NATIONAL}"
    weekly = read(f"""
        select {MID_WEEK} as date, *
        from results.predictive_checks where {headline} and observed is not null order by 1
    """)
    daily = read(f"from results.positivity where {headline} order by date")
    both = [
        daily.assign(series="Weighted to the population"),
        weekly.assign(series="Modelled, for those who were swabbed", provisional=False),
    ]
    return curves(
        "Raw, modelled and weighted",
        "Black dots are each week's raw share. If the model fits, about 19 in 20 lie within its "
        "bars. Weighting moves the model's estimate from the sample to the population.",
        pd.concat(both).assign(panel=""),
        points=weekly.assign(panel="", estimate=weekly["observed"]),
    )


def comparison(read: Source) -> Table:
    if not read.has("model_comparison"):
        return NO_TABLE
    table = read("""
        with shares as (
            select analysis, outcome, avg(is_inside::int) as inside, count(*) as n
            from results.predictive_checks
            group by analysis, outcome, region = 'all', age_group = 'all'
        )
        select *, count(elpd_difference) over (partition by outcome) as n_compared
        from results.model_comparison inner join (
            select analysis, outcome, sum(inside * n) / sum(n) as inside,
                bool_or(0.9 - inside > 2 * sqrt(0.09 / n)) as scatters
            from shares group by all
        ) using (analysis, outcome)
        order by outcome != 'positive', outcome, elpd_difference desc, analysis
    """)
    rows = [
        (
            row.analysis,
            row.outcome,
            f"{row.inside:.0%}"
            + (": the data scatter more than it allows" if row.scatters else ""),
            _verdict(row.elpd_difference, row.standard_error) if row.n_compared > 1 else "",
        )
        for row in table.itertuples()
    ]
    caption = (
        "About 95% of the weeks should lie in a model's interval, for each region and age group. "
        "Prediction is of weeks that are left out, as a difference in log density from the best."
    )
    header = "Model", "Outcome", "Weeks as predicted", "Prediction"
    return Table("How well the models fit", header, rows, caption)


def _verdict(difference: float, error: float) -> str:
    if pd.isna(difference):
        return "Fitted to other swabs"
    if not difference:
        return "Best"
    verdict = "Worse" if -difference > 2 * error else "Not clearly worse"
    return f"{verdict} ({difference:,.1f}, standard error {error:,.1f})"
