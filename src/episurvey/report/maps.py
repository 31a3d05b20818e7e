"""Maps: tiles for regions, and the user's GeoJSON or HexJSON for local areas."""

import json
import math
import textwrap
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from episurvey.report.alternatives import of_map
from episurvey.report.charts import HEAT, PER_100K, Spec, chart, data, number, tips

# Column and row. Regions of other countries are laid out in order.
_TILES = {
    "North East": (1, 0),
    "North West": (0, 1),
    "Yorkshire and The Humber": (1, 1),
    "North East and Yorkshire": (1, 1),
    "West Midlands": (0, 2),
    "East Midlands": (1, 2),
    "Midlands": (1, 2),
    "East of England": (2, 2),
    "South West": (0, 3),
    "London": (1, 3),
    "South East": (2, 3),
}
# Flat, so that it takes any coordinates, and rings that wind either way.
FLAT, GREY = {"type": "identity", "reflectY": True}, "#e8ebee"
_COLOUR = number("estimate", scale={**HEAT, "zero": True}, legend={"format": PER_100K})


def tile_map(frame: pd.DataFrame) -> Spec:
    """A tile for each row of `frame`, which has `area`, `estimate`, `lower` and `upper`."""
    tiles = [_TILES.get(area) for area in frame["area"]]
    if None in tiles or len(set(tiles)) < len(tiles):
        width = min(5, math.ceil(math.sqrt(len(frame))))
        tiles = [(i % width, i // width) for i in range(len(frame))]
    table = frame.assign(
        column=[tile[0] for tile in tiles if tile],
        row=[tile[1] for tile in tiles if tile],
        text=[
            "\n".join([*textwrap.wrap(area, 15, max_lines=2), _figure(value)])
            for area, value in zip(frame["area"], frame["estimate"], strict=True)
        ],
        dark=(frame["estimate"] > 0.6 * frame["estimate"].max()).astype(int),
    )
    at = {
        "x": {"field": "column", "type": "ordinal", "axis": None},
        "y": {"field": "row", "type": "ordinal", "axis": None},
    }
    ink = {"condition": {"test": "datum.dark", "value": "white"}, "value": "black"}
    layers = [
        {
            "mark": {"type": "rect", "stroke": "white", "strokeWidth": 4},
            "encoding": {"color": _COLOUR},
        },
        {
            "mark": {"type": "text", "lineBreak": "\n", "fontSize": 12, "dy": -8},
            "encoding": {"text": {"field": "text"}, "color": ink},
        },
    ]
    encoding = at | {"tooltip": tips(PER_100K, "area")}
    return chart(
        80 * table["row"].nunique(),
        of_map(frame, "area", PER_100K),
        data=data(table),
        encoding=encoding,
        layer=layers,
        usermeta={"narrow": True},
    )


def _figure(value: float) -> str:
    return "no data" if pd.isna(value) else f"{value:,.{0 if value >= 10 else 1}f}"


def outlines(path: Path, names: Mapping[str, str]) -> list[Spec]:
    """The map's shapes as features. Each has its area's `code`, or None."""
    from episurvey.inputs.shapes import Map  # few studies need its library

    found = Map.read(path, names).outlines()
    return [{"type": "Feature", "geometry": shape, "code": code} for code, shape in found]


def area_map(frame: pd.DataFrame, path: Path) -> Spec:
    """The map at `path`, coloured from `code`, `area`, `estimate`, `lower` and `upper`."""
    rows = {row["code"]: row for row in json.loads(frame.to_json(orient="records"))}
    shapes = outlines(path, {code: row["area"] for code, row in rows.items()})
    colour = {"condition": {"test": "isValid(datum.estimate)", **_COLOUR}, "value": GREY}
    return chart(
        480,
        of_map(frame, "area", PER_100K),
        data={"values": [shape | rows.get(shape["code"], {}) for shape in shapes]},
        projection=FLAT,
        mark={"type": "geoshape", "stroke": "white", "strokeWidth": 0.5, "invalid": None},
        encoding={"color": colour, "tooltip": tips(PER_100K, "area")},
    )
