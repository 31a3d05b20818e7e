"""Writing the report as one file that needs no network."""

from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from operator import itemgetter
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
import vl_convert

from episurvey.errors import EpisurveyError
from episurvey.report.methods import methods
from episurvey.report.parts import Figure, Section, day
from episurvey.report.pictures import pictures
from episurvey.report.quality import quality
from episurvey.report.source import Source
from episurvey.report.together import together
from episurvey.sources import parts
from episurvey.warehouse.connection import records
from episurvey.warehouse.released import open_release


def write_report(published: Path, map_file: Path | None) -> Path:
    database, path = published / "results.duckdb", published / "report.html"
    if not database.exists():
        raise EpisurveyError(
            "Nothing is published yet. Run `episurvey refresh` on the study first."
        )
    with open_release(published) as connection:
        contents = _contents(Source(connection, map_file))
    page = _render(**contents)
    partial = path.with_name(".report.partial")
    try:
        partial.write_text(page, encoding="utf-8")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    return path


def _contents(read: Source) -> dict[str, Any]:
    """What the template shows."""
    sources = parts("report", "REPORT").values()
    sections: list[Section] = []
    for made in _in_order(read, (source.sections for source in sources)):
        sections += made if isinstance(made, list) else [made]
    sections.append(together(read))
    sections.append(quality(read, [check for source in sources for check in source.checks]))
    latest = "select release, version from results.releases order by release desc limit 1"
    (study,) = records(read.connection, f"from results.study, ({latest})")
    unconverged = records(read.connection, "from results.fit_diagnostics where not converged")
    findings = read("from quality.findings order by finding != 'default_population', finding")
    points = _in_order(read, (source.points for source in sources))
    paragraphs, references = methods(read, [source.methods for source in sources if source.methods])
    return {
        "study": study,
        "cutoff": day(study["data_cutoff"]),
        "points": list(chain.from_iterable(points)),
        "defaults": list(dict.fromkeys(findings.get("default_used", pd.Series()).dropna())),
        "unconverged": [row["fit"] for row in unconverged],
        "sections": [section for section in sections if section.shown],
        "paragraphs": paragraphs,
        "references": references,
    }


def _render(sections: list[Section], **contents: Any) -> str:
    panels = [
        panel
        for section in sections
        for item in section.shown
        if isinstance(item, Figure)
        for panel in item.panels
    ]
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    vega = vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;")
    return templates.get_template("template.html").render(
        **contents,
        sections=sections,
        pictures=pictures,
        specs=[[panel.spec, panel.on_phone] for panel in panels],
        vega=vega.replace("</script", "<\\/script"),
    )


def _in_order(read: Source, ranked: Iterable[Mapping[int, Callable[[Source], Any]]]) -> list[Any]:
    """Every source's parts of one kind, made in the order of their keys."""
    makers = sorted((pair for by_rank in ranked for pair in by_rank.items()), key=itemgetter(0))
    return [make(read) for _, make in makers]
