"""Parquet files."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet

from episurvey.inputs.grid import Block, Grid


def read_parquet(path: Path) -> Grid:
    file = pyarrow.parquet.ParquetFile(path, pre_buffer=False)
    header = [field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)]

    def blocks() -> Iterator[Block]:
        done = 0
        for batch in file.iter_batches(batch_size=100_000, columns=header):
            yield Block(done + 1 + np.arange(len(batch)), [_text(c) for c in batch.columns])
            done += len(batch)

    return Grid(header, blocks())


def _text(column: pa.Array) -> pa.Array:
    try:
        return column.cast(pa.string()).fill_null("")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.repeat("(binary)", len(column))  # rejected if the input uses this column
