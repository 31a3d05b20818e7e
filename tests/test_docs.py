"""The manual's examples run, and it names all that users can name."""

import json
import re
from importlib import import_module

import pytest
from pydantic import BaseModel

from episurvey import sections as base
from episurvey.catalogue import catalogue
from episurvey.checks.suites import load_suites
from episurvey.paths import PROJECT
from episurvey.settings import load_settings, schema
from episurvey.sources import source_names
from episurvey.swabs.analyses import ANALYSES
from tests.support.studies import episurvey

PATHS = {path.name: path for path in [PROJECT / "README.md", *PROJECT.glob("docs/**/*.md")]}
PAGES = {name: path.read_text() for name, path in PATHS.items()}


def examples(language, pages=PAGES):
    found = [
        block
        for name in pages
        for block in re.findall(rf"```{language}\n(.*?)```", PAGES[name], re.S)
    ]
    assert found
    return found


@pytest.mark.parametrize("text", examples("yaml"), ids=lambda text: text[:20])
def test_settings_examples_are_valid(text, tmp_path):
    (tmp_path / "study.yml").write_text(text)
    assert load_settings(tmp_path / "study.yml").model_fields_set


def test_the_suite_example_is_valid(tmp_path):
    (tmp_path / "visits.yml").write_text(*examples("yaml suite"))
    found = {
        each.name: each for batch in load_suites(tmp_path)["visits"] for each in batch.expectations
    }
    assert found["void_rate"].kwargs == {"column": "void_rate", "max_value": 0.05}
    assert "enough_swabs" in found
    assert "one_visit_a_day" not in found


def test_the_walk_through_builds(build, tmp_path):
    export, population = examples("text", ["your-data.md"])
    (tmp_path / "inputs").mkdir()
    (tmp_path / "inputs" / "lab export.csv").write_text(export)
    (tmp_path / "study.yml").write_text(*examples("yaml", ["your-data.md"]))
    study = build(folder=tmp_path, population=population)
    assert not study.blocked
    assert study.rows(
        "select date::varchar, sum(n_tested) from intermediate.int_swab_cells group by 1"
    ) == [("2021-03-18", 2192)]


def test_the_python_example_runs(capsys):
    exec(*examples("python"))
    assert 0.5 < float(capsys.readouterr().out.split()[-1]) <= 1


def documented_queries():
    """Each with the flags that it needs. A task's query runs on its own study, in tests/builds."""
    text = "".join(PAGES[name] for name, path in PATHS.items() if path.parent.name != "tasks")
    commands = re.findall(r'episurvey query \S+((?: --\S+)*) "([^"]+)"', text)
    assert commands
    return [*commands, *(("", sql) for sql in examples("sql"))]


@pytest.mark.parametrize(("flags", "sql"), documented_queries(), ids=lambda text: text[:30])
def test_a_documented_query_gives_rows_with_every_column_filled(released, flags, sql):
    rows = json.loads(episurvey("query", released, *flags.split(), sql, "--format", "json").stdout)
    assert rows
    assert [name for name in rows[0] if all(row[name] is None for row in rows)] == []


def test_the_revisions_query_shows_how_the_estimates_moved(released):
    (sql,) = [sql for sql in examples("sql", ["results.md"]) if "revisions" in sql]
    rows = json.loads(episurvey("query", released, sql, "--format", "json").stdout)
    assert {row["release"] for row in rows} == {2}
    assert len({row["date"] for row in rows}) == 10
    moves = [row["estimate"] - row["previous_estimate"] for row in rows]
    assert moves == sorted(moves, reverse=True)
    assert moves == pytest.approx([0.01 * row["previous_estimate"] for row in rows])


def anchors(path):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", path.read_text(), flags=re.S), re.M)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", PAGES[name]):
        target = PATHS[name].parent / (file or name)
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_every_name_is_documented():
    modules = [
        base,
        schema,
        *map(
            import_module,
            [
                "episurvey.declared",
                "episurvey.settings.inputs",
                "episurvey.swabs.own_models",
                "episurvey.swabs.pathogens",
            ],
        ),
        *(import_module(f"episurvey.{own}.settings") for own in source_names()),
    ]
    sections = [each for module in modules for each in vars(module).values()]
    names = {
        "settings.md": [
            key
            for each in sections
            if isinstance(each, type) and issubclass(each, BaseModel)
            for key in each.model_fields
        ],
        "inputs.md": [
            column for spec in catalogue().values() for column in (spec.name, *spec.columns)
        ],
        "results.md": [path.stem for path in PROJECT.glob("models/results/**/*.sql")],
        "methods.md": ANALYSES,
    }
    for page, own in names.items():
        assert [name for name in own if not re.search(rf"\b{name}\b", PAGES[page])] == []
