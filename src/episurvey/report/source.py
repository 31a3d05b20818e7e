"""The published results, as the report reads them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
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
    """Call it with SQL, and any parameters, for a data frame.

    A table named in `stand_ins` is read through that query instead, which lets one pathogen's rows
    pass for a whole study's.
    """

    connection: DuckDBPyConnection
    map_file: Path | None
    stand_ins: Mapping[str, str] = field(default_factory=dict)

    def has(self, table: str) -> bool:
        """An older release lacks the newer tables."""
        sql = "from duckdb_tables() where table_name = ?"
        return bool(self.connection.execute(sql, [table]).fetchall())

    def has_rows(self, table: str, where: str = "true") -> bool:
        return self.has(table) and not self(f"from results.{table} where {where} limit 1").empty

    def __call__(self, sql: str, *parameters: object) -> pd.DataFrame:
        if used := [name for name in self.stand_ins if re.search(rf"results\.{name}\b", sql)]:
            tables = ", ".join(f"{name} as ({self.stand_ins[name]})" for name in used)
            sql = re.sub(rf"results\.({'|'.join(used)})\b", r"\1", sql)
            sql = f"with {tables} from ({sql})"
        return self.connection.execute(sql, parameters).df()
