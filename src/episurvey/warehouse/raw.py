"""The raw tables: the study's files and settings, for SQL to read."""

from dataclasses import asdict
from typing import Any

import pyarrow as pa

from episurvey.catalogue import catalogue
from episurvey.inputs.locate import unused_files
from episurvey.inputs.read import read_input
from episurvey.swabs.analyses import ANALYSES
from episurvey.warehouse.context import as_of, current_settings, current_study

_TEXTS = pa.list_(pa.string())


def raw_input(session: Any, name: str) -> pa.RecordBatchReader:
    return read_input(current_study(session).inputs, name, current_settings(session).input(name))


def settings_table(session: Any) -> pa.Table:
    settings = current_settings(session)
    swabs, quality = settings.swabs, settings.quality
    columns = {
        "name": (settings.name, pa.string()),
        "simulated": (settings.simulated, pa.bool_()),
        "as_of": (as_of(), pa.date32()),
        "unused_files": (
            unused_files(current_study(session).inputs, settings.input_paths()),
            _TEXTS,
        ),
        "swab_age_groups": (swabs.age_groups, pa.list_(pa.int32())),
        "swab_start_date": (swabs.start_date, pa.date32()),
        "swab_end_date": (swabs.end_date, pa.date32()),
        "risk_start_date": (swabs.risk_factors.start_date, pa.date32()),
        "risk_end_date": (swabs.risk_factors.end_date, pa.date32()),
        "has_test_accuracy": (bool(swabs.test_accuracy.model_fields_set), pa.bool_()),
        "seed": (settings.seed, pa.int64()),
        "ct_threshold": (swabs.ct_threshold, pa.float64()),
        "app_window_days": (settings.app.window_days, pa.int32()),
        "app_symptomatic_share": (settings.app.symptomatic_share, pa.float64()),
        "app_min_recovery_cases": (settings.app.min_recovery_cases, pa.int32()),
        "max_rejected_share": (quality.max_rejected_share, pa.float64()),
        "max_date_gap_days": (quality.max_date_gap_days, pa.int32()),
    }
    return pa.table({name: pa.array([value], kind) for name, (value, kind) in columns.items()})


def columns_table(session: Any) -> pa.Table:
    settings = current_settings(session)
    rows = [
        {
            "input": name,
            "column_name": column_name,
            "header": settings.input(name).columns.get(column_name, column_name),
            "date_order": settings.input(name).date_order,
            "decimal_mark": settings.input(name).decimal,
            **asdict(column),
        }
        for name, spec in catalogue().items()
        for column_name, column in spec.columns.items()
    ]
    text = ["input", "column_name", "header", "type", "vocabulary", "date_order", "decimal_mark"]
    schema = dict.fromkeys(text, pa.string()) | dict.fromkeys(["minimum", "maximum"], pa.float64())
    return pa.Table.from_pylist(rows, pa.schema(schema | {"needs_value": pa.bool_()}))


def assays_table(session: Any) -> pa.Table:
    rows = []
    for name, assay in current_settings(session).serology.assays.items():
        row = {"assay": name, **assay.model_dump()}
        for measure in ("sensitivity", "specificity"):
            if stated := getattr(assay, measure):
                row[measure] |= dict(zip(("n_right", "n_wrong"), stated.as_panel(), strict=True))
        rows.append(row)
    figures = ["estimate", "lower", "upper", "n_right", "n_wrong"]
    schema = {
        **dict.fromkeys(["assay", "equivocal"], pa.string()),
        **dict.fromkeys(["positive_from", "equivocal_from"], pa.float64()),
        **dict.fromkeys(
            ["sensitivity", "specificity"], pa.struct(dict.fromkeys(figures, pa.float64()))
        ),
    }
    return pa.Table.from_pylist(rows, pa.schema(schema))


def collections_table(session: Any) -> pa.Table:
    resolved = current_settings(session).serology.resolved()
    schema = {
        "collection": pa.string(),
        "age_groups": pa.list_(pa.int32()),
        "max_age": pa.int32(),
        "windows": pa.list_(pa.struct(dict.fromkeys(["start_date", "end_date"], pa.date32()))),
        "reference": pa.struct(dict.fromkeys(["ethnicity", "region", "age_group"], pa.string())),
    }
    rows = [{"collection": name, **own.model_dump()} for name, own in resolved.items()]
    return pa.Table.from_pylist(rows, pa.schema(schema))


def analyses_table(session: Any) -> pa.Table:
    named = current_settings(session).swabs.analyses
    rows = [
        {
            "analysis": name,
            "baseline": analysis.baseline,
            "is_named": name in named,
            "needs": analysis.needs,
            "outcomes": [{"outcome": o, "dataset": analysis.dataset(o)} for o in analysis.outcomes],
        }
        for name, analysis in ANALYSES.items()
        if name in named or "all" in named
    ]
    schema = {
        **dict.fromkeys(["analysis", "baseline"], pa.string()),
        "is_named": pa.bool_(),
        "needs": _TEXTS,
        "outcomes": pa.list_(pa.struct(dict.fromkeys(["outcome", "dataset"], pa.string()))),
    }
    return pa.Table.from_pylist(rows, pa.schema(schema))
