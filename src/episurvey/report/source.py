"""The published results, as the report reads them."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from duckdb import DuckDBPyConnection

# For ordering age groups by their first age.
BY_AGE = "try_cast(regexp_extract(age_group, '\\d+') as int)"
PLACE = "if(region = 'all', 'Overall', region)"
IN_100K = "1e5 * columns('^(estimate|lower|upper)$') as '\\1'"
NATIONAL = "region = 'all' and age_group = 'all'"


@dataclass(frozen=True)
class Source:
    connection: DuckDBPyConnection
    map_file: Path | None

    def __call__(self, sql: str) -> pd.DataFrame:
        return self.connection.sql(sql).df()
