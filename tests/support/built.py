"""A study built in this process, by the runner that `fit_counts` uses."""

from dataclasses import dataclass
from pathlib import Path

import duckdb
import pandas as pd

from episurvey.study import Study
from episurvey.warehouse.dbt import BlockedInputError
from episurvey.warehouse.direct import DirectBuild


@dataclass
class Built:
    folder: Path
    connection: duckdb.DuckDBPyConnection
    blocked: bool = False

    def frame(self, sql) -> pd.DataFrame:
        return self.connection.sql(sql).df()

    def rows(self, sql):
        return self.connection.sql(sql).fetchall()

    def value(self, sql):
        ((value,),) = self.rows(sql)
        return value

    def findings(self, severity):
        sql = f"select finding, message from quality.findings where severity = '{severity}'"
        return dict(self.rows(sql))

    def summary(self, name):
        sql = f"select * exclude (input) from quality.input_summary where input = '{name}'"
        return self.rows(sql)[0]


def build_directly(folder, targets, **options):
    (folder / "inputs").mkdir(exist_ok=True)
    warehouse = DirectBuild(Study(folder), **options)
    warehouse.connection.execute("set threads = 1")  # the other core runs other tests
    try:
        for name in targets:
            warehouse.build(name)
    except BlockedInputError:
        return Built(folder, warehouse.connection, blocked=True)
    return Built(folder, warehouse.connection)
