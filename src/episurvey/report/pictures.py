"""Charts drawn ahead of time, which show at once and need no scripts."""

import base64
import re
from typing import Any

import vl_convert

from episurvey.report.parts import Figure

# In pixels, as style.css lays the page out.
_PAGE, _PHONE, _NARROW = 920, 350, 416
_MOST_PANELS = 4
_ID = re.compile(r'( id="|="url\(#)((?:clip|gradient_)\d+)')


def pictures(figure: Figure, *, leads: bool) -> list[list[str]]:
    """For each panel, an image and perhaps another for phones, as data URLs.

    Figures of many panels get them only in the section that `leads`: they would double the file.
    """
    count = len(figure.panels)
    if count > _MOST_PANELS and not leads:
        return [[] for _ in figure.panels]
    width = _PAGE // (1 if count == 1 else 2 if count in (2, 4) else 3)
    images = []
    for panel in figure.panels:
        usual = _NARROW if panel.is_narrow else width
        on_phone = [_drawn(panel.spec | panel.on_phone, _PHONE)] if usual > 1.25 * _PHONE else []
        images.append([_drawn(panel.spec, usual), *on_phone])
    return images


def _drawn(spec: dict[str, Any], width: int) -> str:
    spec = _visible(spec) | {"config": spec["config"] | {"aria": False}}
    if spec.get("width") == "container":
        spec["width"] = width
    svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
    # Vega numbers its IDs through the whole process, which would make no two reports the same.
    numbers: dict[str, int] = {}
    svg = _ID.sub(lambda found: f"{found[1]}id{numbers.setdefault(found[2], len(numbers))}", svg)
    return f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"


def _visible(spec: dict[str, Any]) -> dict[str, Any]:
    """Without the clear marks that are there only to carry tooltips."""
    if "layer" not in spec:
        return spec
    shown = [layer for layer in spec["layer"] if layer.get("mark", {}).get("opacity") != 0]
    return spec | {"layer": list(map(_visible, shown))}
