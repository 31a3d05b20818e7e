"""Parquet files."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from episurvey.inputs.cells import mark_rounded
from episurvey.inputs.grid import Block, Grid


def read_parquet(path: Path) -> Grid:
    file = pyarrow.parquet.ParquetFile(path, pre_buffer=False)
    header = [field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)]

    def blocks() -> Iterator[Block]:
        done = 0
        for batch in file.iter_batches(batch_size=100_000, columns=header):
            yield Block(done + 1 + np.arange(len(batch)), [_text(c) for c in batch.columns])
            done += len(batch)

    return Grid(header, blocks(), is_sheet=False)


def _text(column: pa.Array) -> pa.Array:
    """A whole number is written as one, whatever its type, so that IDs match across files."""
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if pa.types.is_floating(column.type):
        return _float_text(column)
    if pa.types.is_decimal(column.type):
        text = column.cast(pa.string()).fill_null("")
        return pc.replace_substring_regex(text, r"^(-?\d+)\.0+$|^(0)E-\d+$", r"\1\2")
    try:
        return column.cast(pa.string()).fill_null("")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.repeat("(binary)", len(column))  # rejected if the input uses this column


def _float_text(column: pa.Array) -> pa.Array:
    numbers = column.to_numpy(zero_copy_only=False)
    values = np.where(np.isfinite(numbers), numbers, 0.5).astype(float)
    # From here on, neighbouring whole numbers share one float.
    is_rounded = np.abs(values) >= 2.0 ** (np.finfo(numbers.dtype).nmant + 1)
    is_exact = (values == np.floor(values)) & ~is_rounded
    digits = pa.array(np.where(is_exact, values, 0).astype(np.int64)).cast(pa.string())
    text = pc.if_else(is_exact, digits, column.cast(pa.string())).fill_null("")
    return mark_rounded(text, is_rounded)
