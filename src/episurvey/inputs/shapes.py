"""A map's shapes, from GeoJSON or HexJSON, matched to areas."""

import json
import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.errors import ShapelyError

from episurvey.errors import UsageError

_NEAR = 1e-3  # of the median area's width: a narrower gap between two is an error of digitising


@dataclass(frozen=True)
class Map:
    shapes: dict[str, Any]  # by area
    others: list[Any]  # of no area
    is_geographic: bool  # whether shapes touch where their areas do, as hexagons need not

    @classmethod
    def read(cls, path: Path, names: Mapping[str, str]) -> "Map":
        """`names` gives each area's name by its code. The property that matches most is used."""
        try:
            document = json.loads(path.read_bytes())
            features = _hexagons(document) if "hexes" in document else _features(document)
        except (OSError, ValueError, LookupError, TypeError, AttributeError, ShapelyError):
            raise UsageError(
                f"{path} cannot be read as GeoJSON or HexJSON. Check report.map in study.yml."
            ) from None
        by_code = {_key(code): code for code in names}
        by_name = {_key(name): code for code, name in names.items()}
        columns = dict.fromkeys(name for properties, _ in features for name in properties)
        matches = [
            [known.get(_key(properties.get(name))) for properties, _ in features]
            for known in (by_code, by_name)
            for name in columns
        ]
        codes = max(matches, key=lambda matched: len({*matched} - {None}), default=[])
        if not any(codes):
            raise UsageError(
                f"No shape of {path} has the code or name of an area, such as {min(names)}. "
                "Check report.map in study.yml."
            )
        parts = defaultdict(list)
        for code, (_, shape) in zip(codes, features, strict=True):
            parts[code].append(shape)
        shapes = {code: shapely.union_all(pieces) for code, pieces in parts.items() if code}
        return cls(shapes, parts[None], "hexes" not in document)

    def touching(self) -> list[tuple[str, str]]:
        """The pairs of areas that touch. A shared corner counts."""
        codes, shapes = list(self.shapes), np.array(list(self.shapes.values()))
        gap = _NEAR * math.sqrt(np.median(shapely.area(shapes)))
        found = shapely.STRtree(shapes).query(shapes, "dwithin", gap)
        return [(codes[i], codes[j]) for i, j in found.T if i < j]

    def outlines(self) -> list[tuple[str | None, dict[str, Any]]]:
        """As GeoJSON that is 1,000 units across, with no more detail than that shows."""
        codes = [*self.shapes, *[None] * len(self.others)]
        shapes = np.array([*self.shapes.values(), *self.others])
        left, bottom, right, top = shapely.total_bounds(shapes[: len(self.shapes)])
        # Degrees of longitude shrink away from the equator.
        is_degrees = max(-left, right) <= 360 and max(-bottom, top) <= 90 and self.is_geographic
        scale = np.array([math.cos(math.radians((top + bottom) / 2)) if is_degrees else 1, 1.0])
        scale *= 1000 / max((right - left) * scale[0], top - bottom)
        shapes = shapely.transform(shapes, lambda points: (points - [left, bottom]) * scale)
        shapes = shapely.transform(shapely.simplify(shapes, 0.5), lambda points: points.round(1))
        in_view = shapely.intersects(shapes, shapely.box(0, 0, 1000, 1000))
        return [
            (code, shape.__geo_interface__)
            for code, shape, is_shown in zip(codes, shapes, in_view, strict=True)
            if is_shown
        ]


def _key(value: object) -> str:
    """Case, accents and punctuation make no difference, nor do a number's leading zeros."""
    text = unicodedata.normalize("NFKD", str(value).casefold().replace("&", "and"))
    return re.sub(r"^0+(?=\d+$)", "", re.sub(r"\.0$|[\W_]", "", text))


def _features(document: dict[str, Any]) -> list[tuple[dict[str, object], Any]]:
    return [
        (
            {"": feature.get("id"), **(feature.get("properties") or {})},
            shapely.make_valid(
                shapely.from_geojson(json.dumps(feature["geometry"])), method="structure"
            ),
        )
        for feature in document["features"]
        if feature["geometry"]
    ]


def _hexagons(document: dict[str, Any]) -> list[tuple[dict[str, object], Any]]:
    pointy, shifted = document["layout"].endswith("-r"), int(document["layout"].startswith("odd"))
    angles, found = np.arange(6) * math.pi / 3, []
    for code, hexagon in document["hexes"].items():
        along, across = (hexagon["q"], hexagon["r"]) if pointy else (hexagon["r"], hexagon["q"])
        x = math.sqrt(3) * (along + 0.5 * (across % 2 == shifted)) + np.sin(angles)
        corners = np.column_stack([x, 1.5 * across + np.cos(angles)])
        found.append(
            ({"": code, **hexagon}, shapely.Polygon(corners if pointy else corners[:, ::-1]))
        )
    return found
