"""Local areas: two maps under a slider, the chosen area's own curve, and the highest areas."""

import math
from collections.abc import Iterator

import pandas as pd

from episurvey.report.alternatives import of_map
from episurvey.report.charts import (
    COLOURS,
    CONFIG,
    DATE_AXIS,
    DATE_TIP,
    HEAT,
    PERCENT,
    Spec,
    data,
    number,
    tips,
)
from episurvey.report.maps import FLAT, GREY, outlines
from episurvey.report.parts import PROTECTED, Figure, Panel, Table, between, chance, day
from episurvey.report.source import Source
from episurvey.text import percent

_MOST_ROWS = 60_000  # beyond which only some of the dates are drawn
_MAP, _ON_PHONE = 400, 290  # widths
_FIRST_ROW = [{"window": [{"op": "row_number", "as": "row"}]}, {"filter": "datum.row == 1"}]
_CHOSEN = {"param": "chosen", "empty": False}


def local_items(
    read: Source, areas: pd.DataFrame, whole: pd.DataFrame, title: str
) -> Iterator[Figure | Table]:
    """`areas` has a local table's columns, and `whole` the date and estimate of the nation."""
    areas = areas.dropna(subset="estimate")
    if areas.empty:
        return
    latest = _highest_first(areas)
    caption = (
        "Choose an area to see its own estimates and their 95% interval. The dashed line is the "
        f"whole population. {PROTECTED}"
    )
    if read.map_file:
        caption = (
            "Move the slider to change the date. Where the second map is pale, the survey cannot "
            f"tell an area from the average. {caption}"
        )
    yield Figure(title, caption, [_panel(read, areas, whole, latest)])
    yield Table(
        f"The highest areas on {day(latest['date'].iloc[0])}",
        ("Area", "Region", "Estimate", "95% interval", "Above average", "Rising", "Rank"),
        [
            (
                row.area_name,
                row.region,
                percent(row.estimate),
                between(row),
                chance(row.probability_above_national),
                chance(row.probability_increasing),
                f"{row.rank_lower:,} to {row.rank_upper:,}",
            )
            for row in latest.head(10).itertuples()
        ],
        f"Above average and rising are probabilities. The rank is a 95% interval, among "
        f"{len(latest):,} areas.",
    )


def local_point(areas: pd.DataFrame) -> list[str]:
    latest = _highest_first(areas.dropna(subset="estimate"))
    high = list(latest.loc[latest["probability_above_national"] >= 0.95, "area_name"])
    if not high:
        return ["No local area is clearly above the average."] if len(latest) else []
    count = f"{len(high):,} of the {len(latest):,} local areas {'are' if high[1:] else 'is'}"
    return [
        f"{count} clearly above the average{', such as' if high[3:] else ':'} "
        f"{'; '.join(high[:3])}."
    ]


def _highest_first(areas: pd.DataFrame) -> pd.DataFrame:
    latest = areas[areas["date"] == areas["date"].max()]
    return latest.sort_values(["estimate", "lower", "area"], ascending=[False, False, True])


def _panel(read: Source, areas: pd.DataFrame, whole: pd.DataFrame, latest: pd.DataFrame) -> Panel:
    """Rows carry an area's number, and look up its name and shape."""
    names = areas.drop_duplicates("area").sort_values(["area_name", "area"])
    names = names.set_index("area")["area_name"]
    dates = pd.Index(areas["date"].unique()).sort_values()
    dates = dates[:: -math.ceil(len(areas) / _MOST_ROWS)][::-1]
    rows = areas[["date", "estimate", "lower", "upper"]].assign(
        id=names.index.get_indexer(areas["area"]),
        step=dates.get_indexer(areas["date"]),
        above=areas["probability_above_national"],
    )
    rows = rows[rows["step"] >= 0]
    labels = [{"id": i, "area": name} for i, name in enumerate(names)]
    named = {"lookup": "id", "from": {"data": {"name": "names"}, "key": "id", "fields": ["area"]}}
    choice = {
        "name": "chosen",
        "select": {
            "type": "point",
            "fields": ["id"],
            "on": "click",
            "clear": False,
            "toggle": False,
        },
        "value": [{"id": int(names.index.get_loc(latest["area"].iloc[0]))}],
        "bind": {
            "input": "select",
            "name": "Area ",
            "options": list(range(len(names))),
            "labels": list(names),
        },
        "views": ["levels", "chances"] if read.map_file else ["curve"],
    }
    spec: Spec = {"data": data(rows), "datasets": {"names": labels}, "params": [choice]}
    curve = _curve(whole[whole["date"].between(dates[0], dates[-1])], named, len(dates))
    wide, stacked = [curve | {"width": 2 * _MAP}], [curve | {"width": _ON_PHONE}]
    if read.map_file:
        shapes = outlines(read.map_file, names.to_dict())
        ids = names.index.get_indexer([shape.pop("code") for shape in shapes])
        spec["datasets"]["shapes"] = [
            shape | {"id": int(i)} for shape, i in zip(shapes, ids, strict=True)
        ]
        slider = {"input": "range", "min": 0, "max": len(dates) - 1, "step": 1, "name": "Date "}
        spec["params"].append({"name": "step", "value": len(dates) - 1, "bind": slider})
        maps, apart = _maps(rows, named), {"resolve": {"scale": {"color": "independent"}}}
        wide.insert(0, {"hconcat": [_square(view, _MAP) for view in maps], **apart})
        stacked.insert(0, {"vconcat": [_square(view, _ON_PHONE) for view in maps], **apart})
    spec |= {
        "description": f"On {day(latest['date'].iloc[0])}. {of_map(latest, 'area_name', PERCENT)}",
        "config": CONFIG | {"title": {"anchor": "start"}},
    }
    return Panel("", spec | {"vconcat": wide}, {"vconcat": stacked})


def _square(view: Spec, side: int) -> Spec:
    return view | {"width": side, "height": side}


def _maps(rows: pd.DataFrame, named: Spec) -> list[Spec]:
    levels = {
        **HEAT,
        "type": "sqrt",
        "domain": [0, rows["estimate"].quantile(0.998)],
        "clamp": True,
    }
    chances = {
        "domain": [0, 0.2, 0.5, 0.8, 1],
        "range": ["#2166ac", "#d1e5f0", "#f4f4f4", "#fddbc7", "#b2182b"],
    }
    legend = {"type": "gradient", "gradientLength": 270, "tickCount": 5}
    colours = {
        "levels": number("estimate", scale=levels, legend={"format": PERCENT, **legend}),
        "chances": number("above", scale=chances, legend={"format": ".0%", **legend}),
    }
    titles = {"levels": "Estimate", "chances": "Chance of being above the average"}
    shaped = {"lookup": "id", "from": {"data": {"name": "shapes"}, "key": "id"}, "as": "geo"}
    now = [{"filter": "datum.step == step"}, named, shaped, {"filter": "datum.geo"}]
    shape: Spec = {"shape": {"field": "geo", "type": "geojson"}}
    tooltip = [*tips(PERCENT, "area"), number("above", format=".0%", title="Above average")]
    return [
        {
            "title": titles[name],
            "projection": FLAT,
            "layer": [
                {
                    "data": {"name": "shapes"},
                    "mark": {"type": "geoshape", "fill": GREY, "aria": False},
                },
                {
                    "name": name,
                    "transform": now,
                    "mark": {
                        "type": "geoshape",
                        "stroke": "#9aa4ad",
                        "strokeWidth": 0.3,
                        "cursor": "pointer",
                    },
                    "encoding": {**shape, "color": colour, "tooltip": tooltip},
                },
                {
                    "transform": [{"filter": _CHOSEN}, *now],
                    "mark": {"type": "geoshape", "fill": None, "stroke": "black", "strokeWidth": 2},
                    "encoding": shape,
                },
                {
                    "transform": [{"filter": "datum.step == step"}, *_FIRST_ROW],
                    "mark": {"type": "text", "x": 0, "y": -12, "align": "left", "fontSize": 14},
                    "encoding": {"text": DATE_TIP},
                },
            ],
        }
        for name, colour in colours.items()
    ]


def _curve(whole: pd.DataFrame, named: Spec, n_dates: int) -> Spec:
    y = number("estimate", title=None, axis={"format": PERCENT, "tickCount": 4})
    x = DATE_AXIS | {"axis": DATE_AXIS["axis"] | {"tickCount": 6}}
    style, only_chosen = {"color": COLOURS[0]}, [{"filter": _CHOSEN}]
    band = {"type": "area", "opacity": 0.18} if n_dates > 2 else {"type": "rule", "strokeWidth": 2}
    layers = [
        {"mark": band | style, "encoding": {"y": y | {"field": "lower"}, "y2": {"field": "upper"}}},
        {"mark": {"type": "line", **style}, "encoding": {"y": y}},
        {
            "name": "curve",
            "mark": {"type": "circle", "opacity": 1, **style},
            "encoding": {"y": y, "tooltip": [DATE_TIP, *tips(PERCENT)]},
        },
    ]
    average = {
        "data": data(whole[["date", "estimate"]]),
        "mark": {"type": "line", "color": "#4a5560", "strokeDash": [3, 3], "point": n_dates == 1},
        "encoding": {"x": x, "y": y},
    }
    label = {
        "transform": [*only_chosen, *_FIRST_ROW, named],
        "mark": {
            "type": "text",
            "x": 4,
            "y": -10,
            "align": "left",
            "fontSize": 14,
            "fontWeight": "bold",
        },
        "encoding": {"text": {"field": "area"}},
    }
    chosen = {"transform": only_chosen, "encoding": {"x": x}, "layer": layers}
    return {"height": 170, "layer": [chosen, average, label]}
