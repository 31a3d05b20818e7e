"""The report on trends in antibodies, antibody levels and the force of infection."""

from collections.abc import Iterator
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from episurvey.report.alternatives import of_curve
from episurvey.report.charts import COLOURS, PERCENT, Spec, band, chart, curves, data, number
from episurvey.report.parts import Figure, Panel, Section, Table, between, words
from episurvey.report.source import BY_AGE, Source
from episurvey.text import percent

SERIES = "replace(collection, '_', ' ') || ' (' || assay || ')'"
_NAMED = f"select *, {SERIES} as name from results."
_MODELS = {"constant": "Constant", "by_year": "Varying by year", "by_age": "Varying by age"}


def sections(read: Source) -> list[Section]:
    if not read.has("seroprevalence_trend"):
        return []
    return [
        Section(
            "Antibodies over time",
            "A smooth curve through the samples, adjusted for the assay. Antibodies wane, so more "
            "people have been infected than have them.",
            list(_trends(read)),
        ),
        Section(
            "Antibody levels",
            "The levels are taken as a mixture of a negative and a positive group. That needs no "
            "cut-off.",
            list(_mixtures(read)),
        ),
        Section(
            "The force of infection",
            "The yearly rate at which people without antibodies are infected, read from how "
            "antibodies rise with age. One survey cannot tell age from calendar time.",
            list(_forces(read)),
        ),
    ]


def _trends(read: Source) -> Iterator[Figure]:
    table = read(f"{_NAMED}seroprevalence_trend order by {BY_AGE}, region, measure desc, date")
    table["series"] = (
        table["measure"].map({"seropositive": "With antibodies"}).fillna("Ever infected")
    )
    for name, rows in table.groupby("name"):
        by_region, by_age = rows["region"] != "all", rows["age_group"] != "all"
        yield curves(f"Overall: {name}", "", rows[~by_region & ~by_age])
        yield curves(
            f"By region: {name}", "", rows[by_region].assign(panel=rows["region"][by_region])
        )
        yield curves(
            f"By age: {name}", "", rows[by_age].assign(panel="Aged " + rows["age_group"][by_age])
        )


def _mixtures(read: Source) -> Iterator[Figure]:
    fitted = read(f"{_NAMED}assay_mixture")
    for name, bins in read(f"{_NAMED}assay_histogram order by bin_start").groupby("name"):
        parameters = fitted[fitted["name"] == name].set_index("parameter")
        yield _histogram(f"Levels: {name}", bins, parameters)


def _histogram(title: str, bins: pd.DataFrame, parameters: pd.DataFrame) -> Figure:
    """The levels, under the two fitted normal densities if the mixture has `parameters`."""
    x, y = number("x", title="Log of the level"), number("density", title=None, axis=None)
    bars = data(bins.rename(columns={"bin_start": "x"})[["x", "bin_end", "density"]])
    encoding = {"x": x, "x2": {"field": "bin_end"}, "y": y, "y2": {"datum": 0}}
    layers: list[Spec] = [
        {"data": bars, "mark": {"type": "rect", "color": "#d5dade"}, "encoding": encoding}
    ]
    caption, legend = "The levels do not part into two groups, so they give no prevalence.", []
    if len(parameters):
        grid = np.linspace(bins["bin_start"].min(), bins["bin_end"].max(), 120)
        value = parameters["estimate"]
        shares = {"negative": 1 - value["prevalence"], "positive": value["prevalence"]}
        for (group, share), colour in zip(shares.items(), COLOURS, strict=False):
            mean, sd = value[f"{group}_mean"], value[f"{group}_sd"]
            density = share * np.array(list(map(NormalDist(mean, sd).pdf, grid)))
            curve = data(pd.DataFrame({"x": grid, "density": density}))
            line = {"type": "line", "color": colour}
            layers.append({"data": curve, "mark": line, "encoding": {"x": x, "y": y}})
            legend.append((words(group), colour))
        limits = between(parameters.loc["prevalence"])
        caption = (
            f"{percent(value['prevalence'])} are positive ({limits}). "
            f"A sample is as likely to be either at a level of {value['cutoff']:.3g}."
        )
    if pd.notna(cut_off := bins["cut_off"].max()):
        mark = {"type": "rule", "strokeDash": [3, 3]}
        layers.append({"data": {"values": [{"x": cut_off}]}, "mark": mark, "encoding": {"x": x}})
        caption += " The dashed line is the assay's own cut-off."
    panel = Panel("", chart(240, f"A histogram. {caption}", layer=layers))
    return Figure(title, caption, [panel], legend)


def _forces(read: Source) -> Iterator[Figure | Table]:
    by_age = read(f"{_NAMED}seroprevalence_by_age order by age")
    observed = read(f"""
        select name, estimate, lower, upper, (first + coalesce(last, first + 15)) / 2 as age
        from (
            select *, try_cast(regexp_extract(level, '^\\d+') as int) as first,
                try_cast(regexp_extract(level, '\\d+$') as int) as last
            from ({_NAMED}seroprevalence_by_group) where factor = 'age_group'
            qualify year(end_date) = max(year(end_date)) over (partition by name)
        ) where estimate is not null
    """)
    for name, forces in read(f"{_NAMED}force_of_infection order by year, age").groupby("name"):
        models, dots = dict(list(forces.groupby("model"))), observed[observed["name"] == name]
        fitted = by_age[by_age["name"] == name]
        panels = [
            Panel(title, _band(fitted[fitted["model"] == model], "age", PERCENT, dots))
            for model, title in _MODELS.items()
        ]
        yield Figure(
            f"Antibodies by age: {name}",
            "Dots are the samples' own, adjusted for the assay.",
            panels,
        )
        panels = [
            Panel(_MODELS[f"by_{along}"], _band(models[f"by_{along}"], along, ".2~r"))
            for along in ("year", "age")
        ]
        yield Figure(f"The force of infection a year: {name}", "", panels)
        yield _comparison(f"The models compared: {name}", models)


def _comparison(title: str, models: dict[Any, pd.DataFrame]) -> Table:
    rows = []
    for model, label in _MODELS.items():
        extremes = (f"{force:.2g}" for force in models[model]["estimate"].agg(["min", "max"]))
        difference = models[model]["elpd_difference"].iloc[0]
        rows.append((label, " to ".join(dict.fromkeys(extremes)), f"{difference:.1f}"))
    caption = (
        "The best at predicting an age that is left out has 0. A difference under 4 means little."
    )
    return Table(title, ("Model", "Force a year", "Prediction"), rows, caption)


def _band(frame: pd.DataFrame, along: str, shown_as: str, dots: pd.DataFrame | None = None) -> Spec:
    x = number(
        along,
        title=words(along),
        scale={"zero": False, "nice": False},
        axis={"format": "d", "grid": False},
    )
    y = number("estimate", title=None, axis={"format": shown_as, "tickCount": 4})
    columns = [along, "estimate", "lower", "upper"]
    layers = [band(COLOURS[0]), {"mark": {"type": "line", "color": COLOURS[0]}}]
    if dots is not None and len(dots):
        layers.append(
            {"data": data(dots[columns]), "mark": {"type": "circle", "color": "#333", "size": 22}}
        )
    return chart(
        170,
        of_curve(frame, shown_as, along),
        data=data(frame[columns].astype({along: int})),
        encoding={"x": x, "y": y},
        layer=layers,
    )
