"""Charts of what was not yet known: forecasts, and past estimates against later ones."""

import pandas as pd

from episurvey.report.alternatives import of_curve
from episurvey.report.charts import (
    COLOURS,
    DATE_AXIS,
    DATE_TIP,
    PERCENT,
    Spec,
    band,
    chart,
    data,
    number,
    tips,
    y_from_zero,
)
from episurvey.report.parts import Figure, Panel
from episurvey.text import percent

_LIMITS = ["date", "estimate", "lower", "upper"]
_INK, _TINT = "#8a3c00", "#fdf3ea"  # of the forecast's label and background
_TIP = {"tooltip": [DATE_TIP, *tips(PERCENT)]}


def fans(title: str, caption: str, past: pd.DataFrame, ahead: pd.DataFrame) -> Figure:
    """A chart for each `panel` of `ahead`. A forecast has no solid line, and a tinted ground."""
    panels, is_alone = [], ahead["panel"].nunique() == 1
    shown = past[past["panel"].isin(ahead["panel"])]
    top = max(shown["upper"].max(), 1.3 * ahead["upper_50"].max(), ahead["upper"].max() * is_alone)
    for name, forecast in ahead.groupby("panel", sort=False):
        layers = _fan(shown.loc[shown["panel"] == name, _LIMITS], forecast, top)
        described = f"Forecast: {of_curve(forecast, PERCENT)}"
        spec = chart(240 if is_alone else 130, described, encoding={"x": DATE_AXIS}, layer=layers)
        panels.append(Panel(str(name), spec))
    if ahead["upper"].max() > top:
        caption += f" Some 95% intervals run off the top, to {percent(ahead['upper'].max())}."
    return Figure(title, caption.strip(), panels)


def against_settled(title: str, caption: str, past: pd.DataFrame, settled: pd.DataFrame) -> Figure:
    """A chart for each `panel` of `past`, on a log scale."""
    y = number(
        "estimate", title=None, scale={"type": "log"}, axis={"format": PERCENT, "grid": False}
    )
    style = {"color": COLOURS[1]}
    bars = [
        {
            "mark": {"type": "rule", **style},
            "encoding": {"y": number("lower"), "y2": {"field": "upper"}},
        },
        {"mark": {"type": "circle", "opacity": 1, **style}, "encoding": _TIP},
    ]
    if past.empty:
        return Figure(title, caption, [])
    curve = settled.loc[settled["date"] > past["date"].min() - pd.Timedelta(days=14), _LIMITS[:2]]
    panels = []
    for name, rows in past.groupby("panel", sort=False):
        layers = [
            {"data": data(curve), "mark": {"type": "line", "color": COLOURS[0]}},
            {"data": data(rows[_LIMITS]), "layer": bars},
        ]
        spec = chart(220, of_curve(rows, PERCENT), encoding={"x": DATE_AXIS, "y": y}, layer=layers)
        panels.append(Panel(str(name), spec))
    return Figure(title, caption, panels)


def _fan(before: pd.DataFrame, forecast: pd.DataFrame, top: float) -> list[Spec]:
    """One chart's layers. The forecast is joined to the last estimate `before` it."""
    start = before.tail(1).assign(lower_50=before["estimate"], upper_50=before["estimate"])
    joined = pd.concat([start, forecast[start.columns]])
    span = data(pd.DataFrame({"date": joined["date"].iloc[:1], "end": joined["date"].max()}))
    label = {"type": "text", "text": "Forecast", "align": "left", "dx": 4, "y": 9, "color": _INK}
    ground = [
        {"mark": {"type": "rect", "color": _TINT}, "encoding": {"x2": {"field": "end"}}},
        {"mark": {"type": "rule", "color": _INK}},
        {"mark": label},
    ]
    line = {"type": "line", "clip": True}
    estimated = [band(COLOURS[0]), {"mark": line | {"color": COLOURS[0]}}]
    predicted = [
        band(COLOURS[1]),
        band(COLOURS[1], "_50"),
        {"mark": line | {"color": COLOURS[1], "strokeDash": [2, 4]}},
        {"mark": {"type": "circle", "opacity": 0, "size": 200, "clip": True}, "encoding": _TIP},
    ]
    layers = [
        {"data": data(before), "layer": estimated},
        {"data": data(joined), "layer": predicted},
    ]
    y = y_from_zero(top, PERCENT)
    return [{"data": span, "layer": ground}, {"encoding": {"y": y}, "layer": layers}]
