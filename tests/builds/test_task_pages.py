"""Each page of docs/tasks gives results from its own settings and files.

A page shows only the first rows of its samples, so simulated ones are added below them.
"""

import re

import numpy as np
import pandas as pd
import pytest

from episurvey.paths import PROJECT
from tests.support.built import build_directly

REGIONS = ("North", "South")
FIRST_DAY = pd.Timestamp("2024-10-01")


def sera(rng):
    for number in range(4, 1200):
        region, village = REGIONS[number % 2], rng.integers(1, 16)
        level = rng.lognormal(1 if rng.random() < 0.3 else -1.5, 0.5)
        drawn = pd.Timestamp("2024-03-04") + pd.Timedelta(days=3 * village)
        person = rng.integers(0, 85), rng.choice(["F", "M"])
        design = f"{region[0]}{village}", 310 if region == "North" else 540
        yield f"S{number}", drawn.date(), region, *person, round(level, 2), *design


def visits(rng):
    ages = rng.integers(0, 85, 1500)
    for week in range(4):
        for person, age in enumerate(ages, start=10):
            household = person // 2
            taken = FIRST_DAY + pd.Timedelta(days=7 * week + household % 7)
            result = "Detected" if rng.random() < 0.04 else "Not detected"
            ids = f"B{week}-{person}", f"P{person}", f"H{household}"
            yield *ids, taken.date(), REGIONS[household % 2], age, result


def district_counts(rng):
    for monday in pd.date_range("2024-10-14", periods=5, freq="7D"):
        for place, share in {"North,D1": 0.03, "North,D2": 0.06, "South,D3": 0.025}.items():
            yield monday.date(), 7, place, 400, rng.binomial(400, share)


def counts_by_status(rng):
    for day in pd.date_range(FIRST_DAY, periods=21)[1:]:
        for region in REGIONS:
            yield day.date(), region, "yes", 320, rng.binomial(320, 0.02)
            yield day.date(), region, "no", 80, rng.binomial(80, 0.06)


SAMPLES = {
    "serosurvey": sera,
    "weekly-swabs": visits,
    "local-map": district_counts,
    "own-model": counts_by_status,
}


def write_page(name, folder):
    """Writes the page's files, of which the first has the samples. Returns the page's query."""
    page = (PROJECT / "docs" / "tasks" / f"{name}.md").read_text()
    files = dict(re.findall(r"```\w+ (\S+)\n(.*?)```", page, re.S))
    rows = SAMPLES[name](np.random.default_rng(0))
    files[next(iter(files))] += "".join(",".join(map(str, row)) + "\n" for row in rows)
    (files["study.yml"],) = re.findall(r"```yaml\n(.*?)```", page, re.S)
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text)
    (query,) = re.findall(r'episurvey query \S+ "([^"]+)"', page)
    return query


@pytest.fixture
def answer(tmp_path):
    """What a page's query gives, by its first column."""

    def follow(name):
        query = write_page(name, tmp_path)
        study = build_directly(tmp_path, re.findall(r"results\.(\w+)", query))
        with study.connection:
            assert not study.blocked, study.findings("error")
            assert study.rows("from quality.rejected_rows") == []
            assert study.findings("warning") == {}
            table = study.frame(query)
        assert table.notna().all(axis=None)
        return table.set_index(table.columns[0])

    return follow


def test_every_page_is_followed():
    assert {path.stem for path in PROJECT.glob("docs/tasks/*.md")} == set(SAMPLES)


def test_a_serosurvey_gives_one_estimate_by_each_method(answer):
    table = answer("serosurvey")
    assert sorted(table.index) == ["design", "design_adjusted", "mrp", "weighted"]
    assert table["estimate"].between(0.25, 0.35).all()


def test_a_swab_survey_gives_a_headline(answer):
    table = answer("weekly-swabs")
    assert sorted(table.index) == [*REGIONS, "all"]
    assert table.loc["all", "lower"] < 0.04 < table.loc["all", "upper"]


def test_a_map_has_the_high_district_first_and_the_one_with_no_swabs(answer):
    table = answer("local-map")
    assert sorted(table.index) == ["D1", "D2", "D3", "D4"]
    assert table.index[0] == "D2"


def test_both_kinds_of_own_model_are_compared(answer):
    table = answer("own-model")
    assert sorted(table.index) == ["by_status", "straight"]
    assert table["elpd_difference"].max() == 0
