"""Vega-Lite charts.

Users' text reaches them only as data, never as an expression or a field name.
"""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from episurvey.report import alternatives
from episurvey.report.parts import Figure, Panel, day
from episurvey.text import percent

Spec = dict[str, Any]

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
PERCENT, RATIO, PER_100K = ".3~%", ".2~f", ",.3~r"
_MOST_SERIES = 60
HEAT = {"scheme": "yellowgreenblue"}
_RATIO_STEPS: tuple[list[float], ...] = (
    [1 / 64, 1 / 16, 0.25, 0.5, 1, 2, 4, 16, 64],
    [0.25, 0.5, 0.7, 1, 1.5, 2, 3],
    [0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75],
    [0.85, 0.9, 0.95, 0.98, 1, 1.02, 1.05, 1.1, 1.15, 1.2],
)
CONFIG = {
    "font": "system-ui, sans-serif",
    "view": {"stroke": None},
    "axis": {
        "labelFontSize": 11,
        "labelColor": "#4a5560",
        "titleColor": "#4a5560",
        "titleFontWeight": "normal",
        "gridColor": "#e8ebee",
        "domainColor": "#9aa4ad",
        "tickColor": "#9aa4ad",
    },
    "legend": {"orient": "bottom", "title": None, "gradientThickness": 10},
}
_MONTHS = """utcFormat(
    datum.value, utcdate(datum.value) > 1 ? '%-d %b' : utcmonth(datum.value) ? '%b' : '%Y'
)"""
DATE_AXIS: Spec = {
    "field": "date",
    "type": "temporal",
    "title": None,
    "scale": {"type": "utc"},
    "axis": {
        "grid": False,
        "tickCount": {"expr": "min(8, ceil(width / 60))"},
        "labelExpr": _MONTHS,
    },
}
DATE_TIP = {
    "field": "date",
    "timeUnit": "utcyearmonthdate",
    "format": "%-d %B %Y",
    "title": "Date",
}


def chart(height: int, description: str, **spec: Any) -> Spec:
    autosize = {"type": "fit-x", "contains": "padding"}
    size = {"width": "container", "height": height, "autosize": autosize}
    return {"description": description, **size, "config": CONFIG, **spec}


def data(frame: pd.DataFrame) -> Spec:
    """As CSV, which is a third of the size of JSON."""
    kinds = {"f": "number", "i": "number", "M": "date"}
    parse = {name: kinds.get(dtype.kind, "string") for name, dtype in frame.dtypes.items()}
    text = frame.to_csv(
        index=False, float_format="%.4g", date_format="%Y-%m-%d", lineterminator="\n"
    )
    return {"values": text.rstrip("\n"), "format": {"type": "csv", "parse": parse}}


def number(field: str, **more: Any) -> Spec:
    return {"field": field, "type": "quantitative", **more}


def tips(
    number_format: str, *labels: str, columns: Sequence[str] = ("estimate", "lower", "upper")
) -> list[Spec]:
    named = [{"field": label, "title": label.capitalize()} for label in labels]
    return [
        *named,
        *(number(name, format=number_format, title=name.capitalize()) for name in columns),
    ]


def y_from_zero(top: float, number_format: str) -> Spec:
    scale = {"domain": [0, float(top)], "nice": True}
    return number(
        "estimate", title=None, scale=scale, axis={"format": number_format, "tickCount": 4}
    )


def band(colour: str, suffix: str = "") -> Spec:
    """A layer that shades an interval. `suffix` ends the names of its columns."""
    return {
        "mark": {"type": "area", "opacity": 0.18, "color": colour, "clip": True},
        "encoding": {"y": number(f"lower{suffix}"), "y2": {"field": f"upper{suffix}"}},
    }


def curves(
    title: str,
    caption: str,
    frame: pd.DataFrame,
    number_format: str = PERCENT,
    *,
    points: pd.DataFrame | None = None,
    reference: float | None = None,
    same_scale: bool = True,
) -> Figure:
    """Lines with bands, in a chart for each `panel` and a colour for each `series`.

    Provisional days are dashed. A series with few dates is drawn as points with bars.
    """
    frame = frame.dropna(subset="estimate")
    frame = frame.assign(**{name: "" for name in ("panel", "series") if name not in frame})
    if frame["series"].nunique() > len(COLOURS):  # too many to tell apart, so each has a chart
        within = (frame["panel"] + ": ").where(~frame["panel"].isin(["", "Overall"]), "")
        frame, points = frame.assign(panel=within + frame["series"], series=""), None
        if len(titles := frame["panel"].unique()) > _MOST_SERIES:
            frame = frame[frame["panel"].isin(titles[:_MOST_SERIES])]
            cut = f"These are the first {_MOST_SERIES} of {len(titles):,}. The CSV files have all."
            caption = f"{caption} {cut}".strip()
    names = list(frame["series"].unique())
    colours = {name: COLOURS[i] for i, name in enumerate(names)}
    panels, x = [], _shared_dates(frame)
    height = 150 if frame["panel"].nunique() > 1 else 270
    for name, in_panel in frame.groupby("panel", sort=False):
        layers, descriptions = [], []
        for series, rows in in_panel.groupby("series", sort=False):
            layers.append(_series(rows, colours[series], number_format))
            prefix = f"{series}: " if series else ""
            descriptions.append(prefix + alternatives.of_curve(rows, number_format))
        if points is not None:
            layers.append(_observed(points[points["panel"] == name], number_format))
        y = y_from_zero(_top(frame if same_scale else in_panel), number_format)
        layer: list[Spec] = [{"encoding": {"x": x, "y": y}, "layer": layers}]
        if reference is not None:
            layer.append(_rule("y", reference))
        panels.append(Panel(str(name), chart(height, " ".join(descriptions), layer=layer)))
    return Figure(title, caption, panels, list(colours.items()) if len(names) > 1 else ())


def _observed(points: pd.DataFrame, number_format: str) -> Spec:
    tip = [DATE_TIP, number("estimate", format=number_format, title="Observed that week")]
    mark = {"type": "circle", "color": "#333", "size": 18, "opacity": 0.7, "clip": True}
    return {"data": data(points[["date", "estimate"]]), "mark": mark, "encoding": {"tooltip": tip}}


def _top(frame: pd.DataFrame) -> float:
    """Where data is thin a band can tower over its line, so the highest few limits are cut off."""
    firm = frame[~frame["provisional"].astype(bool)] if "provisional" in frame else frame
    latest = firm.loc[firm["date"] == firm["date"].max(), "upper"]
    limits = frame["upper"].quantile(0.97 if frame["date"].nunique() > 30 else 1)
    return float(max([frame["estimate"].max() * 1.1, limits, *latest])) or 1.0


def _shared_dates(frame: pd.DataFrame) -> Spec:
    """The same span for every panel, with room for the points of a sparse series."""
    first, last = frame["date"].min(), frame["date"].max()
    if frame.empty:
        return DATE_AXIS
    is_sparse = frame["date"].nunique() <= (last - first).days or first == last
    room = max((last - first) / 15, pd.Timedelta(days=1)) * int(is_sparse)
    domain = [int(day.timestamp() * 1000) for day in (first - room, last + room)]
    return DATE_AXIS | {"scale": {"type": "utc", "domain": domain}}


def _series(rows: pd.DataFrame, colour: str, number_format: str) -> Spec:
    late = (
        rows["provisional"].astype(bool) if "provisional" in rows else pd.Series(False, rows.index)
    )
    table = rows[["date", "estimate", "lower", "upper"]].assign(late=late.astype(int))
    label = [{"field": "series", "title": "Series"}] if rows["series"].iloc[0] else []
    tip = {"tooltip": [*label, DATE_TIP, *tips(number_format)]}
    style = {"color": colour, "clip": True}
    daily = len(rows) > 2 and rows["date"].diff().median() <= pd.Timedelta(days=1)
    if daily:
        # A missing day breaks the line, and each provisional stretch starts from the last firm day.
        table = table.set_index("date").asfreq("D").reset_index()
        table["tail"] = (table["late"].shift(-1).fillna(table["late"]) > 0).astype(int)
        layers = [
            band(colour),
            {"mark": {"type": "line", **style}, "transform": [{"filter": "!datum.late"}]},
            {
                "mark": {"type": "line", "strokeDash": [3, 3], **style},
                "transform": [{"filter": "datum.tail"}],
            },
            {
                "mark": {"type": "circle", "opacity": 0, "size": 200, **style, "aria": False},
                "encoding": tip,
            },
        ]
    else:
        limits = {"y": number("lower"), "y2": {"field": "upper"}}
        layers = [
            {"mark": {"type": "rule", "strokeWidth": 1.5, **style}, "encoding": limits},
            {"mark": {"type": "circle", "opacity": 1, "size": 50, **style}, "encoding": tip},
        ]
    # The series' name is given once, and joined to every row for the tooltip.
    lookup = {
        "data": {"values": [{"key": 0, "series": rows["series"].iloc[0]}]},
        "key": "key",
        "fields": ["series"],
    }
    transform = [{"calculate": "0", "as": "key"}, {"lookup": "key", "from": lookup}]
    return {"data": data(table), "transform": transform, "layer": layers}


def heat(frame: pd.DataFrame, top: float) -> Spec:
    """`estimate` over dates from `date` to `end`, and over `age` labels or years."""
    years = frame["age"].dtype.kind == "i"
    y: Spec = {
        "field": "age",
        "type": "ordinal",
        "title": None,
        "sort": None,
        "scale": {"reverse": True},
    }
    if years:
        y["axis"] = {"values": sorted(set(frame["age"].tolist()))[::5]}
    colour = number(
        "estimate",
        scale={**HEAT, "type": "sqrt", "domain": [0, top], "clamp": True},
        legend={"format": PERCENT, "type": "gradient", "gradientLength": 220},
    )
    tooltip = [DATE_TIP, *tips(PERCENT, "age", columns=["estimate"])]
    encoding = {
        "x": DATE_AXIS,
        "x2": {"field": "end"},
        "y": y,
        "color": colour,
        "tooltip": tooltip,
    }
    peak = frame.sort_values("estimate", ascending=False).iloc[0]
    return chart(
        170 if years else 210,
        f"The highest is {percent(peak['estimate'])}, at age {peak['age']} on {day(peak['date'])}."
        if pd.notna(peak["estimate"])
        else "No estimate.",
        data=data(frame),
        mark={"type": "rect", "aria": False, "x2Offset": 0.7, "y2Offset": 0.5},
        encoding=encoding,
    )


def forest(
    frame: pd.DataFrame,
    number_format: str = RATIO,
    *,
    ratios: bool = True,
    labels: Sequence[str] = (),
    top: float | None = None,
) -> Spec:
    """A point and bar for each `label`, on a log scale around 1 where they are ratios.

    Charts that are to be compared share their `labels` and the `top` of their scale.
    """
    labels = list(labels or frame["label"])
    linear = {"domain": [0, top], "nice": True} if top else {}
    y = {
        "field": "label",
        "type": "nominal",
        "scale": {"domain": labels},
        "title": None,
        "axis": {"labelLimit": 200, "ticks": False, "domain": False, "labelPadding": 6},
    }
    axis: Spec = (
        {"values": ratio_ticks(frame), "format": "~r"}
        if ratios
        else {"format": number_format, "tickCount": 4}
    )
    x = number(
        "estimate",
        title=None,
        scale={"type": "log", "nice": False, "padding": 8} if ratios else linear,
        axis=axis,
    )
    layers: list[Spec] = [
        {
            "mark": {"type": "rule", "color": COLOURS[0], "strokeWidth": 1.5},
            "encoding": {"x": x | {"field": "lower"}, "x2": {"field": "upper"}},
        },
        {
            "mark": {"type": "circle", "color": COLOURS[0], "opacity": 1, "size": 55},
            "encoding": {"x": x, "tooltip": tips(number_format, "label")},
        },
    ]
    table = data(frame[["label", "estimate", "lower", "upper"]])
    layer: list[Spec] = [{"data": table, "encoding": {"y": y}, "layer": layers}]
    described = alternatives.of_items(frame["label"], frame, number_format)
    layer = [_rule("x", 1), *layer] if ratios else layer
    return chart(20 * len(labels) + 10, described, layer=layer)


def ratio_ticks(frame: pd.DataFrame) -> list[float]:
    """The coarsest round ratios that put at least three marks on the axis."""
    figures = frame[["estimate", "lower", "upper"]].stack()
    low, high = min(figures.min(), 1), max(figures.max(), 1)
    for steps in _RATIO_STEPS:
        ticks = [tick for tick in steps if low <= tick <= high]
        if len(ticks) >= 3:
            break
    return ticks


def _rule(channel: str, value: float) -> Spec:
    mark = {"type": "rule", "color": "#4a5560", "strokeDash": [2, 2]}
    return {"data": {"values": [{"at": value}]}, "mark": mark, "encoding": {channel: number("at")}}
