"""Files that each hold some of an input's columns, put side by side: the setting `join`."""

from collections.abc import Mapping, Sequence
from itertools import count
from pathlib import Path

import pandas as pd
import pyarrow as pa

from episurvey.catalogue import Input
from episurvey.errors import InputError
from episurvey.inputs.formats import read_grid
from episurvey.inputs.grid import PER_FILE, cite_row
from episurvey.inputs.header import Layout, header_key
from episurvey.inputs.propose import describe_unmet
from episurvey.inputs.rows import Columns, raw_rows
from episurvey.inputs.unpivot import unpivoted
from episurvey.settings import InputSettings

_FAULT_COLUMNS = ["fault", "fault_column", "fault_value"]
_MEND_REPEATS = (
    "Remove the repeats, or map a further column that the files share under `columns` in study.yml."
)

Parts = Sequence[Mapping[str, Path]]  # the files of each entry of `join`, by their shown names


def joined_rows(parts: Parts, spec: Input, settings: InputSettings, warnings: list[str]) -> Columns:
    """The raw rows of the whole join, which is done in memory."""
    rows = _join(_read_parts(parts, spec, settings, warnings), spec, warnings)
    rows = rows.assign(**{k: v for k, v in settings.constants.items() if k not in rows})
    layout = Layout(spec, settings)
    if unmet := layout.unmet(rows.columns):
        raise InputError(
            f"together they have no column {describe_unmet(layout, unmet)}. Map it under `columns` "
            "in study.yml."
        )
    rows["file"] += " (joined)"
    types = {name: pa.int64() if name == "row_number" else pa.string() for name in rows}
    return {
        name: pa.array(rows[name].astype(object), kind, from_pandas=True)
        for name, kind in types.items()
    }


def _read_parts(
    parts: Parts, spec: Input, settings: InputSettings, warnings: list[str]
) -> list[pd.DataFrame]:
    """A frame of raw rows for each part. The input's `keep` applies wherever its column is."""
    frames, file_numbers, applied = [], count(), set[str]()
    for paths, part in zip(parts, settings.parts(), strict=True):
        tables = []
        for name, path in paths.items():
            try:
                grid = read_grid(path, Layout(spec, part))
                keys = set(map(header_key, grid.header))
                keep = {
                    column: values
                    for column, values in settings.keep.items()
                    if keys & {header_key(column), header_key(part.header(column))}
                }
                layout = Layout(spec, part.model_copy(update={"keep": keep | part.keep}))
                blocks = [pa.table(rows).to_pandas() for rows in raw_rows(*unpivoted(grid, layout))]
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
            applied.update(keep)
            offset = next(file_numbers) * PER_FILE
            tables += [
                block.assign(file=name, row_number=block["row_number"].astype("Int64") + offset)
                for block in blocks
            ]
            warnings += (f"{name}: {remark}" for remark in grid.warnings)
        if not tables:
            raise InputError(f"{part.path} has no rows to join.")
        frame = pd.concat(tables, ignore_index=True)
        frames.append(frame.assign(**{column: frame.get(column) for column in _FAULT_COLUMNS}))
    for name in settings.keep:
        if name not in applied:
            raise InputError(f"no file has the column '{name}', which `keep` names in study.yml.")
    return frames


def _join(parts: Sequence[pd.DataFrame], spec: Input, warnings: list[str]) -> pd.DataFrame:
    """Raw rows, matched on the columns of ours that they share. A row with no partner stays."""
    aside = [part[part["excluded_reason"].notna()] for part in parts]
    whole, *others = (part[part["excluded_reason"].isna()] for part in parts)
    for other in others:
        whole = _pair(whole, other, spec, warnings)
    return pd.concat([whole, *aside])


def _pair(
    left: pd.DataFrame, right: pd.DataFrame, spec: Input, warnings: list[str]
) -> pd.DataFrame:
    """An outer join, in which only one side may repeat a key, and only if that copies no count."""
    shared = [name for name in spec.columns if name in left and name in right]
    if not shared:
        raise InputError(
            "the files share no column of ours, so `join` cannot match their rows. Map one, such "
            "as an ID, under `columns` in study.yml."
        )
    sides = [side.assign(key=_key(side, shared, spec)) for side in (left, right)]
    repeats = [
        side[side["key"].duplicated() & side["key"].isin(other["key"])]
        for side, other in (sides, sides[::-1])
    ]
    if all(map(len, repeats)):
        places = " and ".join(_first_row(rows) for rows in repeats)
        raise InputError(
            f"{places} each repeat the {' and '.join(shared)} of an earlier row, so `join` cannot "
            f"tell which rows go together. {_MEND_REPEATS}"
        )
    measures = spec.counted["measures"] if spec.counted else []
    for repeated, other in zip(repeats, sides[::-1], strict=True):
        copied = [name for name in measures if name in other and name not in shared]
        if len(repeated) and copied:
            raise InputError(
                f"{_first_row(repeated)} repeats the {' and '.join(shared)} of an earlier row, so "
                f"`join` would count {' and '.join(copied)} more than once. {_MEND_REPEATS}"
            )
    if len(repeats[1]):  # row numbers must stay unique, so they come from the side that repeats
        sides.reverse()
    for side, other in (sides, sides[::-1]):
        if len(alone := side[~side["key"].isin(other["key"])]):
            lacking = [name for name in spec.columns if name in other and name not in side]
            given = (f"{name} is {spec.columns[name].unmatched or 'empty'}" for name in lacking)
            warnings.append(
                f"{len(alone):,} rows have no partner with the same {' and '.join(shared)}, such "
                f"as {_first_row(alone)}. For them, {' and '.join(given) or 'nothing is lost'}."
            )
    both = sides[0].merge(sides[1], "outer", "key", suffixes=("", " again")).drop(columns="key")
    has_fault = both["fault"].notna()
    for name in [column for column in both if f"{column} again" in both]:
        again = both.pop(f"{name} again")
        both[name] = both[name].where(
            has_fault if name in _FAULT_COLUMNS else both[name].notna(), again
        )
    return both.fillna(
        {name: column.unmatched for name, column in spec.columns.items() if name in both}
    )


def _key(rows: pd.DataFrame, names: list[str], spec: Input) -> pd.Series:
    """One text for each row. IDs match exactly, and an empty one matches nothing."""
    texts = [rows[name].str.strip() for name in names]
    is_id = [spec.columns[name].type == "id" for name in names]
    key = pd.Series("", rows.index)
    for text, exact in zip(texts, is_id, strict=True):
        alone = "\0" + rows["row_number"].astype(str)
        key += "\x1f" + (text.where(text != "", alone) if exact else text.str.lower())
    return key


def _first_row(rows: pd.DataFrame) -> str:
    return cite_row(rows.loc[rows["row_number"].idxmin()])
