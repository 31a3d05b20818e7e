"""Sources for which a study has no files. Their models need not run."""

import re
from collections.abc import Collection, Iterable
from typing import Any

import pyarrow as pa

from episurvey.catalogue import Input, catalogue
from episurvey.checks.suites import own_suites
from episurvey.graph import nodes, results
from episurvey.inputs.locate import find_files
from episurvey.settings import Settings
from episurvey.sources import source_names
from episurvey.study import Study
from episurvey.warehouse.team import team_sql


def absent_sources(study: Study, settings: Settings) -> list[str]:
    """A source also counts as present if the study's own models or suites name its tables."""
    named = words_in([*team_sql(study), *own_suites(study.expectations)])
    present = {node.source for node in nodes().values() if node.name in named}
    present |= {
        spec.source
        for name, spec in catalogue().items()
        if name in named or any(settings.input(name).patterns()) or _has_files(study, spec)
    }
    return [source for source in source_names() if source not in present]


def words_in(texts: Iterable[str]) -> set[str]:
    return {word for text in texts for word in re.findall(r"\w+", text)}


def declare_absent(sources: Collection[str]) -> str:
    """The statement that tells a connection's models which sources are absent."""
    return f"set variable absent_sources = {list(sources)!r}::varchar[]"


def make_empty_results(session: Any) -> pa.Table:
    """Makes the absent sources' result tables from their contracts, and gives their names."""
    ((absent,),) = session.sql("select getvariable('absent_sources')").fetchall()
    tables = [node for node in results().values() if node.source in absent]
    with session.cursor() as cursor:
        cursor.execute("begin; create schema if not exists results")
        for node in tables:
            columns = (
                f'"{column["name"]}" {column["data_type"]}' for column in node.properties["columns"]
            )
            cursor.execute(f"create or replace table results.{node.name} ({', '.join(columns)})")
        cursor.commit()
    return pa.table({"table_name": pa.array([node.name for node in tables], pa.string())})


def _has_files(study: Study, spec: Input) -> bool:
    """Whether the input has any file but the template that `episurvey init` wrote."""
    template = spec.template.encode()
    try:
        return any(
            path.suffix != ".csv"
            or path.stat().st_size != len(template)
            or path.read_bytes() != template
            for path in find_files(study.inputs, spec.name, None)
        )
    except OSError:
        return True  # reading it will say what is wrong
