"""Showing in SQL that every row meets an expectation, which spares importing Great Expectations.

It never fails a table. Whatever it cannot vouch for goes to Great Expectations as usual.
"""

import math

from duckdb import DuckDBPyRelation

from episurvey.checks.suites import Expectation

_NUMBERS = ("double", "bigint", "integer", "hugeint")


def surely_met(expectation: Expectation, table: DuckDBPyRelation) -> bool:
    columns = expectation.columns
    types = {name: kind.id for name, kind in zip(table.columns, table.types, strict=True)}
    if not all(name.isidentifier() and types.get(name) in _NUMBERS for name in columns):
        return False
    if (met := _condition(expectation)) is None:
        return False
    has_nan = " or ".join(f'isnan("{name}")' for name in columns)
    return not table.filter(f"({met}) is not true or {has_nan}").limit(1).fetchall()


def _condition(expectation: Expectation) -> str | None:
    """For the plain forms of the two types that the project's own suites use."""
    kwargs = dict(expectation.kwargs)
    if expectation.type == "expect_column_values_to_be_between":
        column = kwargs.pop("column", None)
        low, high = kwargs.get("min_value", -math.inf), kwargs.get("max_value", math.inf)
        is_plain = column and kwargs and kwargs.keys() <= {"min_value", "max_value"}
        if is_plain and {type(low), type(high)} <= {int, float} and low <= high:
            return f"""coalesce("{column}"::double between '{low}' and '{high}', true)"""
    is_pair = expectation.type == "expect_column_pair_values_a_to_be_greater_than_b"
    if (
        is_pair
        and kwargs.pop("or_equal", None) is True
        and kwargs.keys() == {"column_A", "column_B"}
    ):
        return '"{column_A}" >= "{column_B}"'.format(**kwargs)
    return None
