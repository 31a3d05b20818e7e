"""Maps: tiles for regions, and the user's GeoJSON or HexJSON for local areas."""

import json
import math
import textwrap
from pathlib import Path
from typing import Any

import pandas as pd

from episurvey.errors import UsageError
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
_COLOUR = number("estimate", scale={**HEAT, "zero": True}, legend={"format": PER_100K})


def tile_map(frame: pd.DataFrame) -> Spec:
    """`area`, `estimate`, `lower` and `upper`."""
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
        data=data(table),
        encoding=encoding,
        layer=layers,
        usermeta={"narrow": True},
    )


def _figure(value: float) -> str:
    return "no data" if pd.isna(value) else f"{value:,.{0 if value >= 10 else 1}f}"


def area_map(frame: pd.DataFrame, path: Path) -> Spec:
    """A shape finds its area by any property that equals the area's code or name."""
    try:
        shapes = _shapes(json.loads(path.read_bytes()))
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        raise UsageError(
            f"{path} cannot be read as GeoJSON or HexJSON. Check report.map in study.yml."
        ) from None
    rows = json.loads(frame.to_json(orient="records"))
    known = {str(row[key]).casefold(): row for key in ("area", "code") for row in rows}
    features = []
    for names, geometry in shapes:
        match: Spec = next(
            (known[key] for name in names if (key := str(name).casefold()) in known), {}
        )
        features.append({"type": "Feature", "geometry": geometry, **match})
    if not any("area" in feature for feature in features):
        raise UsageError(
            f"No shape of {path} has the code or name of an area, such as {rows[0]['code']}. "
            "Check report.map in study.yml."
        )
    colour = {"condition": {"test": "isValid(datum.estimate)", **_COLOUR}, "value": "#e8ebee"}
    return chart(
        480,
        data={"values": features},
        # Flat, so that it takes any coordinates, and rings that wind either way.
        projection={"type": "identity", "reflectY": True},
        mark={"type": "geoshape", "stroke": "white", "strokeWidth": 0.5, "invalid": None},
        encoding={"color": colour, "tooltip": tips(PER_100K, "area")},
    )


def _shapes(document: dict[str, Any]) -> list[tuple[list[object], Spec]]:
    if "hexes" in document:
        return [
            ([code, *own.values()], _hexagon(own["q"], own["r"], document["layout"]))
            for code, own in document["hexes"].items()
        ]
    features = [feature for feature in document["features"] if feature["geometry"]]
    first = features[0]["geometry"]["coordinates"] if features else [0, 0]
    while isinstance(first[0], list):
        first = first[0]
    # Degrees of longitude shrink away from the equator.
    squeeze = math.cos(math.radians(first[1])) if abs(first[0]) <= 180 and abs(first[1]) < 90 else 1

    def flatten(part: list[Any]) -> list[Any]:
        return (
            list(map(flatten, part))
            if isinstance(part[0], list)
            else [round(part[0] * squeeze, 4), round(part[1], 4)]
        )

    return [
        (
            [feature.get("id"), *(feature.get("properties") or {}).values()],
            {
                "type": feature["geometry"]["type"],
                "coordinates": flatten(feature["geometry"]["coordinates"]),
            },
        )
        for feature in features
    ]


def _hexagon(column: int, row: int, layout: str) -> Spec:
    pointy, shifted = layout.endswith("-r"), int(layout.startswith("odd"))
    along, across = (column, row) if pointy else (row, column)
    centre = math.sqrt(3) * (along + 0.5 * (across % 2 == shifted)), 1.5 * across
    corners = [
        (centre[0] + math.sin(i * math.pi / 3), centre[1] + math.cos(i * math.pi / 3))
        for i in range(7)
    ]
    ring = [
        [round(value, 3) for value in (corner if pointy else corner[::-1])] for corner in corners
    ]
    return {"type": "Polygon", "coordinates": [ring]}
