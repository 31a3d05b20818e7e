"""`study.yml` as tables, for the models to read."""

import json
from dataclasses import asdict
from datetime import date

from duckdb import DuckDBPyConnection

from episurvey.catalogue import Column, catalogue
from episurvey.declared import Declared
from episurvey.inputs.locate import shown_name, unused_files
from episurvey.inputs.read import proposal_for
from episurvey.sections import Rows
from episurvey.settings import Settings
from episurvey.study import Study

_COLUMN_TYPES = {
    **dict.fromkeys(["input", "column_name", "header", "type", "vocabulary"], "varchar"),
    **dict.fromkeys(["date_order", "decimal_mark"], "varchar"),
    **dict.fromkeys(["minimum", "maximum", "scale"], "double"),
    "needs_value": "boolean",
    "levels": "varchar[]",
}
_DECLARED_TYPES = {
    "position": "integer",
    "name": "varchar",
    "levels": "varchar[]",
    **dict.fromkeys(["is_outcome", "is_ordered", "is_standing", "is_result"], "boolean"),
}


def load_settings_tables(
    connection: DuckDBPyConnection, study: Study, settings: Settings, as_of: date | None
) -> None:
    tables = {"settings": _one_row(study, settings, as_of), "input_columns": _columns(settings)}
    tables["declared"] = list(map(asdict, settings.declared())), _DECLARED_TYPES
    for section in settings.source_sections():
        tables |= section.tables(settings)
    for name, (rows, types) in tables.items():
        connection.execute(
            f"create or replace table raw.{name} as "
            "select record.* from (select unnest(from_json_strict(?, ?)) as record)",
            [json.dumps(rows, default=str), json.dumps([types])],
        )


def _one_row(study: Study, settings: Settings, as_of: date | None) -> Rows:
    paths = unused_files(study.inputs, settings.input_paths())
    unused = {shown_name(path, study.inputs): path for path in paths}
    first_few = [(name, path) for name, path in unused.items() if path.is_file()][:3]
    proposals = (
        f"\n{name}:{lines}"
        for name, path in first_few
        if (lines := proposal_for(path, name, settings))
    )
    columns = {
        "name": (settings.name, "varchar"),
        "simulated": (settings.simulated, "boolean"),
        "as_of": (as_of, "date"),
        "unused_files": (list(unused), "varchar[]"),
        "proposals": ("".join(proposals), "varchar"),
        "population": (settings.input("population").use, "varchar"),
        "uses_areas": (settings.uses_areas(), "boolean"),
        "area_predictors": (settings.area_predictors, "varchar[]"),
        "seed": (settings.seed, "bigint"),
        "max_rejected_share": (settings.quality.max_rejected_share, "double"),
        "max_date_gap_days": (settings.quality.max_date_gap_days, "integer"),
        "whole": (settings.model_dump_json(exclude_unset=True), "varchar"),
    }
    for section in settings.source_sections():
        columns |= section.columns()
    values = {name: value for name, (value, _) in columns.items()}
    return [values], {name: kind for name, (_, kind) in columns.items()}


def _columns(settings: Settings) -> Rows:
    """A row for each column of each input, which tells staging how to parse it."""
    rows, declared = [], settings.declared()
    every_level = tuple(level for extra in declared for level in extra.levels)
    for name, spec in catalogue().items():
        given = settings.input(name)
        columns = [(key, key, column, every_level) for key, column in spec.columns.items()]
        for extra in declared if spec.declares else ():
            columns.append((extra.column, extra.name, _typed(extra), extra.levels))
        if spec.takes_predictors:
            raw = settings.input_spec(name).declared.items()
            columns += [(key, str(predictor), Column("", "number"), ()) for key, predictor in raw]
        rows += [
            {
                "input": name,
                "column_name": key,
                "header": given.header(known_as),
                "date_order": given.date_order,
                "decimal_mark": given.decimal,
                "levels": levels if column.type == "level" else None,
                "scale": given.scale,
                **{key: value for key, value in asdict(column).items() if key in _COLUMN_TYPES},
            }
            for key, known_as, column, levels in columns
        ]
    return rows, _COLUMN_TYPES


def _typed(declared: Declared) -> Column:
    """A factor that is one of our own columns too keeps that column's spellings."""
    if declared.is_result:
        return Column("", "choice", vocabulary="result")
    if declared.is_outcome:
        return Column("", "boolean", vocabulary="yes_no")
    known = (spec.columns.get(declared.name) for spec in catalogue().values() if spec.declares)
    vocabulary = next((column.vocabulary for column in known if column), None)
    return Column("", "level", vocabulary=None if declared.levels else vocabulary)
