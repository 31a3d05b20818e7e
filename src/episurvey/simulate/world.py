"""What a source's simulator is given: the epidemic to sample, and the study to write to."""

from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from episurvey.simulate import Plan
from episurvey.simulate.country import Country
from episurvey.simulate.local import Districts
from episurvey.simulate.truth import Truth
from episurvey.study import Study


@dataclass(frozen=True)
class World:
    plan: Plan
    country: Country
    truth: Truth
    study: Study
    districts: Districts | None = None  # where they have places and neighbours

    def write(self, name: str, table: pa.Table) -> None:
        """As CSV. The name is relative to the study, such as `truth/incidence`."""
        path = self.study.folder / f"{name}.csv"
        path.parent.mkdir(exist_ok=True)
        options = pyarrow.csv.WriteOptions(quoting_style="none", quoting_header="none")
        pyarrow.csv.write_csv(table, path, options)

    def write_inputs(self, batches: Iterable[dict[str, pa.Table]]) -> None:
        """As Parquet, for inputs too large to hold at once. Each batch has some rows of each."""
        writers: dict[str, pyarrow.parquet.ParquetWriter] = {}
        with ExitStack() as stack:
            for tables in batches:
                for name, table in tables.items():
                    if name not in writers:
                        path = self.study.inputs / f"{name}.parquet"
                        writer = pyarrow.parquet.ParquetWriter(path, table.schema)
                        writers[name] = stack.enter_context(writer)
                    writers[name].write_table(table)
