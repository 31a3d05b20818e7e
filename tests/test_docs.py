"""The manual's examples run, and it names all that users can name."""

import re

import pytest
from pydantic import BaseModel

from episurvey.catalogue import catalogue
from episurvey.checks.suites import load_suites
from episurvey.paths import PROJECT
from episurvey.settings import base, load_settings, schema, serology
from episurvey.swabs.analyses import ANALYSES

PAGES = {
    path.name: path.read_text() for path in [PROJECT / "README.md", *PROJECT.glob("docs/*.md")]
}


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


def test_links_lead_somewhere():
    for name, text in PAGES.items():
        folder = PROJECT if name == "README.md" else PROJECT / "docs"
        assert [to for to in re.findall(r"\]\(([^)#]+)", text) if not (folder / to).exists()] == []


def test_every_name_is_documented():
    sections = [each for module in (base, schema, serology) for each in vars(module).values()]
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
