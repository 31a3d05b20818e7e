"""An expectation judges the table, however its rows are batched."""

import duckdb
import pytest

from episurvey.checks import run
from episurvey.checks.suites import Batch, Expectation, load_suites

BETWEEN = "expect_column_values_to_be_between"


@pytest.fixture
def judge(tmp_path, monkeypatch):
    """Judges a column `x`, given in terms of `i` from 0 to 29, ten rows at a time."""
    monkeypatch.setattr(run, "BATCH_ROWS", 10)

    def result(x, kind, **kwargs):
        query = f"select i, {x} as x from range(30) as numbers (i)"
        batch = Batch(query, ["i"], [Expectation("own", kind, kwargs, "warn", "Odd.")])
        with duckdb.connect() as connection:
            checker = run.Checker(connection, tmp_path / "cache", tmp_path / "docs")
            (row,) = checker.run("visits", "range(1)", [batch])
        assert row["expectation"] == "own", row["message"]
        return row

    return result


@pytest.mark.parametrize(
    ("x", "success", "n_unexpected"),
    [
        ("if(i < 3, 9, 0)", True, 3),  # 30% of one batch, and exactly 10% of the table
        ("if(i < 4, 9, 0)", False, 4),
        ("if(i % 10 = 0, 9, if(i < 25, 0, null))", False, 3),  # nulls are not judged
        ("if(i < 3, 'nan'::double, 0)", True, 3),
        ("if(i < 2, 'nan'::double, if(i > 27, 9, 0))", False, 4),
    ],
)
def test_mostly_is_a_share_of_the_table(judge, tmp_path, x, success, n_unexpected):
    row = judge(x, BETWEEN, column="x", max_value=1, mostly=0.9)
    assert (row["success"], row["n_unexpected"]) == (success, n_unexpected)
    assert success or f"Found {n_unexpected}, such as: i " in row["message"]
    assert (
        "fa-times" in (tmp_path / "docs/visits.html").read_text().split("</style>")[1]
    ) != success


@pytest.mark.parametrize(
    ("x", "kind", "kwargs", "success"),
    [
        ("i % 10", "column_values_to_be_unique", {"column": "x"}, False),
        ("i % 10", "column_values_to_be_increasing", {"column": "x"}, False),
        ("i", "column_mean_to_be_between", {"column": "x", "min_value": 14, "max_value": 15}, True),
        ("i", "column_sum_to_be_between", {"column": "x", "max_value": 400}, False),
        ("i", "table_row_count_to_equal", {"value": 30}, True),
        ("i", "table_columns_to_match_ordered_list", {"column_list": ["i", "x"]}, True),
        (
            "if(i < 3, null, i)",
            "column_values_to_not_be_null",
            {"column": "x", "mostly": 0.9},
            True,
        ),
    ],
)
def test_so_are_uniqueness_and_aggregates(judge, x, kind, kwargs, success):
    assert judge(x, f"expect_{kind}", **kwargs)["success"] == success


@pytest.mark.parametrize(
    ("kind", "kwargs"),
    [
        (BETWEEN, {"column": "x", "min_value": 0}),
        (BETWEEN, {"column": "x", "max_value": 1}),
        ("expect_column_max_to_be_between", {"column": "x", "max_value": 1}),
        (
            "expect_column_pair_values_a_to_be_greater_than_b",
            {"column_A": "x", "column_B": "x", "or_equal": True},
        ),
    ],
)
def test_nan_fails_where_a_null_passes(judge, kind, kwargs):
    assert judge("if(i = 12, null, 0.5::double)", kind, **kwargs)["success"]
    row = judge("if(i = 12, 'nan', 0.5::double)", kind, **kwargs)
    assert row["message"] == "Odd. Found 1, such as: i 12, x nan."


def test_nan_counts_only_in_the_rows_that_are_asked_about(judge):
    scope = {"row_condition": "i > 26", "condition_parser": "pandas"}
    row = judge("'nan'::double", BETWEEN, column="x", max_value=1, **scope)
    assert (row["success"], row["n_unexpected"]) == (False, 3)


@pytest.mark.parametrize("column", ["estimate", "lower", "upper"])
def test_one_nan_in_a_large_result_blocks_it(tmp_path, column):
    with duckdb.connect() as connection:
        connection.execute(f"""
            create table odds as
            select i, 0.2::double as estimate, 0.1::double as lower, 0.3 + 0 * random() as upper
            from range(3000) as numbers (i);
            update odds set estimate = 0.11 where i < 1500;
            update odds set {column} = 'nan' where i = 2500
        """)
        checker = run.Checker(connection, tmp_path / "cache", tmp_path / "docs")
        rows = checker.run("risk_factors", "odds", load_suites(tmp_path)["risk_factors"])
    failed = [row for row in rows if not row["success"]]
    assert failed
    assert all(row["on_failure"] == "block" and "nan" in row["message"] for row in failed)
