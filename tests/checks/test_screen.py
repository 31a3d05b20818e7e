import duckdb
import pyarrow as pa
from hypothesis import given, settings
from hypothesis import strategies as st

from episurvey.checks.run import Checker
from episurvey.checks.screen import surely_met
from episurvey.checks.suites import Batch, Expectation

NUMBERS = st.sampled_from([None, float("nan"), float("inf"), -1.0, 0.0, 0.5, 0.5, 1.0, 1.0, 2.0])
BETWEEN = "expect_column_values_to_be_between"
PAIR = "expect_column_pair_values_a_to_be_greater_than_b"
KINDS = [
    (BETWEEN, {"column": "a", "min_value": 0}),
    (BETWEEN, {"column": "a", "max_value": 1}),
    (BETWEEN, {"column": "a", "min_value": 0.5, "max_value": 1}),
    (BETWEEN, {"column": "a", "max_value": 1, "strict_max": True}),
    (PAIR, {"column_A": "a", "column_B": "b", "or_equal": True}),
    (PAIR, {"column_A": "a", "column_B": "b"}),
]


def test_the_screen_changes_no_verdict(tmp_path):
    vouched = []

    @settings(max_examples=30)
    @given(st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=2), st.sampled_from(KINDS))
    def compare(rows, kind):
        expectation = Expectation("own", *kind, "warn", "It failed.")
        with duckdb.connect() as connection:
            columns = [pa.array(column, pa.float64()) for column in zip(*rows, strict=True)]
            connection.from_arrow(pa.table(columns, ["a", "b"])).create("t")
            vouched.append(surely_met(expectation, connection.table("t")))
            screened, full = (
                Checker(connection, tmp_path, docs).run(
                    "t", "t", [Batch("from this", [], [expectation])]
                )
                for docs in (None, tmp_path)
            )
        assert screened == full

    compare()
    assert 0 < sum(vouched) < len(vouched)
