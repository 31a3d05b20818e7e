"""What is published of columns with no rule, of sums across tables, and of revisions."""

import duckdb
import pyarrow as pa
import pytest
import yaml

from episurvey.paths import PROJECT
from episurvey.publish.coarsen import band
from episurvey.publish.dictionary import Entry
from episurvey.publish.disclosure import control, declared
from episurvey.publish.revisions import write_revisions


def test_every_number_in_the_results_is_declared():
    rules, undeclared = declared(), []
    for path in PROJECT.glob("models/results/**/*.yml"):
        for model in yaml.safe_load(path.read_text()).get("models", []):
            rule = rules.get(model["name"])
            names = f"{rule.free} {rule.ruled} {rule.withheld}".split() if rule else []
            undeclared += [
                (model["name"], column["name"])
                for column in model["columns"]
                if column["data_type"] not in ("varchar", "date", "boolean")
                and column["name"] not in names
            ]
    assert undeclared == [], "see docs/disclosure.md"


def test_a_number_with_no_rule_is_withheld():
    row = {"region": "North", "share": 0.125, "cases": 3, "counts": [1, 2]}
    tables = control(dict.fromkeys(("new_table", "headline"), pa.Table.from_pylist([row])), 5)
    for table in tables.values():
        assert table.to_pylist() == [dict.fromkeys(row) | {"region": "North"}]


def cohort(levels, **summary):
    rows = [
        {"factor": "ethnicity", "level": level, "n_visits": size, "n_positive": 0}
        for level, size in levels.items()
    ]
    summary = {"swabs": sum(levels.values()), "positive_swabs": 0} | summary
    tables = {
        "cohort_characteristics": pa.Table.from_pylist(rows),
        "cohort_summary": pa.table({"measure": list(summary), "value": list(summary.values())}),
    }
    published = control(tables, 5)
    visits = published["cohort_characteristics"].select(["level", "n_visits"])
    return [
        dict(zip(*table.to_pydict().values(), strict=True))
        for table in (visits, published["cohort_summary"])
    ]


def test_missing_answers_are_hidden_with_their_level():
    levels, summary = cohort({"white": 500, "black": 3, "missing": 40}, missing_ethnicity=40)
    assert levels == {"white": 500, "black": None, "missing": None}
    assert (summary["swabs"], summary["missing_ethnicity"]) == (543, None)


def test_a_count_that_leaves_few_of_its_total_is_hidden():
    _, summary = cohort({"white": 500}, missing_symptoms_around=498, missing_work_location=400)
    assert (summary["missing_symptoms_around"], summary["missing_work_location"]) == (None, 400)


@pytest.mark.parametrize("min_count", [3, 5, 10])
def test_bands_hold_their_counts_and_look_like_none(min_count):
    for count in range(min_count, 60):
        banded = band(count, min_count)
        assert min_count <= banded.low <= count <= banded.high
        assert banded.high - banded.low + 1 >= min_count and banded.middle % 1 == 0.5


def revise(folder, now, before, earlier=None):
    """The revisions of two tables that each have these estimates, by region."""
    folder.mkdir()
    with duckdb.connect(folder / "results.duckdb") as connection:
        connection.execute("attach ':memory:' as previous")
        for database, estimates in (("results", now), ("previous", before)):
            connection.register("given", pa.table({"region": list("abc"), "estimate": estimates}))
            for table in ("seroprevalence", "positivity"):
                connection.execute(f"""
                    create table {database}.{table} as
                    select *, estimate - 0.04 as lower, estimate + 0.04 as upper from given
                """)
        if earlier:
            connection.register("earlier", earlier)
            connection.execute("create table previous.revisions as from earlier")
        keys = dict.fromkeys(("seroprevalence", "positivity"), Entry("", {}, ["region"]))
        write_revisions(connection, keys, 2, 5)
        return connection.sql("from results.revisions order by all").to_arrow_table()


def test_revisions_repeat_no_function_of_a_count(tmp_path):
    now, before = [31 / 251, None, 40 / 251], [30 / 249, 3 / 47, None]
    table = revise(tmp_path / "first", now, before).to_pandas().set_index(["table_name", "region"])
    figures = ["previous_estimate", "estimate", "change"]
    assert list(table.loc[("positivity", "a"), figures]) == [before[0], now[0], now[0] - before[0]]
    # Five of 251 people are 0.02.
    assert list(table.loc[("seroprevalence", "a"), [*figures, "rounded_to"]]) == [
        0.12,
        0.12,
        0,
        0.02,
    ]
    assert list(table.loc["seroprevalence"].index) == ["a", "c"]


def test_exact_revisions_of_an_older_release_are_not_carried_on(tmp_path):
    same = [0.1, 0.2, 0.3]
    rounded = revise(tmp_path / "first", same, same)
    assert len(revise(tmp_path / "second", same, same, rounded)) == 12
    older = revise(tmp_path / "third", same, same, rounded.drop_columns("rounded_to"))
    assert older["table_name"].to_pylist().count("seroprevalence") == 3
    assert older["table_name"].to_pylist().count("positivity") == 6
