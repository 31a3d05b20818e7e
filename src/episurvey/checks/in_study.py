"""Great Expectations for dbt models."""

from collections.abc import Mapping
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.checks.data_docs import write_index
from episurvey.checks.run import Checker
from episurvey.checks.suites import load_suites
from episurvey.context import current_study

_SCHEMA = pa.schema(
    {
        **dict.fromkeys(
            ["suite", "expectation", "on_failure", "description", "message"], pa.string()
        ),
        "success": pa.bool_(),
        "n_unexpected": pa.int64(),
    }
)


def check_tables(
    session: Any, subjects: DuckDBPyRelation, earlier: DuckDBPyRelation | None = None
) -> pa.Table:
    """`subjects` names each suite's relation. `earlier` findings join the index of Data Docs."""
    study = current_study(session)
    relations: Mapping[str, str] = dict(subjects.select("suite, relation").fetchall())
    ((skips_docs,),) = session.sql("select getvariable('skips_data_docs')").fetchall()
    checker = Checker(session, study.scratch / "checks", None if skips_docs else study.data_docs)
    rows = [
        row
        for suite, batches in load_suites(study.expectations).items()
        if suite in relations
        for row in checker.run(suite, relations[suite], batches)
    ]
    if checker.docs:
        before = earlier.to_arrow_table().to_pylist() if earlier is not None else []
        write_index(checker.docs, rows + before)
    return pa.Table.from_pylist(rows, _SCHEMA)
