"""Moving between tables and arrays."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import ColumnExpression, ConstantExpression, DuckDBPyRelation

from episurvey.stats.arrays import Floats, Ints


def codes(values: pd.Series, levels: Sequence[object]) -> Ints:
    """Each value's position among the levels."""
    return values.map({level: i for i, level in enumerate(levels)}).to_numpy(np.int64)


def grid(table: pd.DataFrame, levels: Mapping[str, Sequence[object]], column: str) -> Floats:
    """A column summed into an array with one axis for each factor."""
    result = np.zeros([len(axis) for axis in levels.values()])
    places = tuple(codes(table[name], axis) for name, axis in levels.items())
    np.add.at(result, places, table[column].to_numpy(float))
    return result


def with_columns(table: pa.Table, columns: Mapping[str, Sequence[float] | Floats]) -> pa.Table:
    """The table with further columns of numbers, in which NaN becomes null."""
    for name, values in columns.items():
        table = table.append_column(name, pa.array(np.asarray(values, float), from_pandas=True))
    return table


def where(relation: DuckDBPyRelation, **values: object) -> DuckDBPyRelation:
    """Rows with these values. They are bound as constants, never written into SQL."""
    for column, value in values.items():
        relation = relation.filter(ColumnExpression(column) == ConstantExpression(value))
    return relation
