"""Writing the report as one file that needs no network."""

from pathlib import Path

import jinja2
import vl_convert

from episurvey.errors import EpisurveyError
from episurvey.report import other_sources, swabs
from episurvey.report.parts import Figure, day
from episurvey.report.quality import quality
from episurvey.report.source import Source
from episurvey.report.summary import key_points
from episurvey.warehouse.connection import connect, records

_SECTIONS = (
    *(swabs.positivity, swabs.ages, swabs.symptoms, swabs.risks),
    *(other_sources.serology, other_sources.app, swabs.incidence, other_sources.together, quality),
)


def write_report(published: Path, map_file: Path | None) -> Path:
    database, path = published / "results.duckdb", published / "report.html"
    if not database.exists():
        raise EpisurveyError(
            "Nothing is published yet. Run `episurvey refresh` on the study first."
        )
    with connect(database) as connection:
        read = Source(connection, map_file)
        sections = [section for make in _SECTIONS if (section := make(read)).shown]
        latest = "select release, version from results.releases order by release desc limit 1"
        (study,) = records(connection, f"from results.study, ({latest})")
        unconverged = [
            row["fit"]
            for row in records(connection, "from results.fit_diagnostics where not converged")
        ]
        points = key_points(read)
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
    page = templates.get_template("template.html").render(
        study=study,
        cutoff=day(study["data_cutoff"]),
        points=points,
        unconverged=unconverged,
        sections=sections,
        specs=[panel.spec for panel in panels],
        vega=vl_convert.javascript_bundle("window.vegaEmbed = vegaEmbed;").replace(
            "</script", "<\\/script"
        ),
    )
    partial = path.with_name(".report.partial")
    try:
        partial.write_text(page, encoding="utf-8")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    return path
