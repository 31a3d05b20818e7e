"""Which areas are neighbours, and what the user should know about that."""

from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from episurvey.errors import UsageError
from episurvey.inputs.grid import cite_row
from episurvey.settings import Settings

Pairs = set[tuple[str, str]]
Finding = tuple[str, str, str]  # its severity, name and message

_COLUMNS = ["district", "neighbour", "severity", "finding", "message"]
_MAX_AREAS = 4000


def area_graph(
    settings: Settings, folder: Path, areas: DuckDBPyRelation, listed: DuckDBPyRelation
) -> pa.Table:
    """A row for each pair of neighbours, and a row with no areas for each finding."""
    table, findings, pairs = areas.order("district").df().set_index("district"), [], Pairs()
    rows = listed.filter("status = 'used'").order("file_number, row_number").df()
    if len(table) > _MAX_AREAS:
        message = f"There are {len(table):,} areas, and the limit is {_MAX_AREAS:,}. Merge some."
        findings.append(("error", "too_many_areas", message))
    elif len(table):
        if len(rows):
            pairs = _listed(rows, table, findings)
        if settings.report.map:
            try:
                pairs |= _mapped(folder / settings.report.map, table, findings, not len(rows))
            except UsageError as error:
                findings.append(("error", "map_unusable", str(error)))
        pairs = {(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]}
        findings += [*_connections(pairs, table), *_predictors(settings.area_predictors, table)]
    found = [(*pair, None, None, None) for pair in sorted(pairs)]
    found += [(None, None, *finding) for finding in findings]  # type: ignore[misc]
    schema = pa.schema(dict.fromkeys(_COLUMNS, pa.string()))
    return pa.Table.from_pylist([dict(zip(_COLUMNS, row, strict=True)) for row in found], schema)


def _some(names: Collection[str]) -> str:
    ordered = sorted(set(names))
    return ", ".join(ordered[:12]) + (" and more" if len(ordered) > 12 else "")


def _listed(rows: pd.DataFrame, areas: pd.DataFrame, findings: list[Finding]) -> Pairs:
    """The pairs that the input `area_neighbours` gives."""
    known = rows[["district", "neighbour_district"]].isin(set(areas.index)).to_numpy()
    texts = rows[["local_authority", "neighbour"]]
    if (is_unknown := ~known & texts.notna().to_numpy()).any():
        first = rows[is_unknown.any(axis=1)].iloc[0]
        message = (
            f"{cite_row(first)}: these are not areas of the population, "
            f"so their pairs are left out: {_some(texts.to_numpy()[is_unknown])}. Correct them, or "
            "map them under `values` in study.yml."
        )
        findings.append(("warning" if known.any() else "error", "unknown_neighbours", message))
    both = rows[known.all(axis=1)]
    pairs = set(zip(both["district"], both["neighbour_district"], strict=True))
    one_way = sorted(pair for pair in pairs if pair[::-1] not in pairs)
    if 0 < len(one_way) < len(pairs) / 2:
        shown = [" and ".join(areas.loc[list(pair), "area"]) for pair in one_way]
        message = f"These pairs are listed one way only, and count both ways: {_some(shown)}."
        findings.append(("note", "one_way_neighbours", message))
    return pairs


def _mapped(path: Path, areas: pd.DataFrame, findings: list[Finding], wanted: bool) -> Pairs:
    """The pairs that touch on the map. It is checked even where they are not `wanted`."""
    from episurvey.inputs.shapes import Map  # few studies need its library

    found = Map.read(path, dict(zip(areas["area"], areas["area_name"], strict=True)))
    if lacking := set(areas["area"]) - found.shapes.keys():
        message = (
            f"{path.name} has no shape for: {_some(lacking)}. They are estimated, but not drawn."
        )
        findings.append(("warning", "areas_not_on_map", message))
    district = dict(zip(areas["area"], areas.index, strict=True))
    touching = found.touching() if wanted and found.is_geographic else ()
    return {(district[one], district[other]) for one, other in touching}


def _connections(pairs: Pairs, areas: pd.DataFrame) -> Iterator[Finding]:
    if not pairs:
        yield (
            "note",
            "no_neighbours",
            "No areas are known to be neighbours, so they are exchangeable within their regions. "
            "To borrow from nearby ones, give area_neighbours, or GeoJSON as report.map.",
        )
        return
    ends = [areas.index.get_indexer(side) for side in zip(*pairs, strict=True)]
    links = sparse.csr_array((np.ones(len(pairs)), ends), (len(areas), len(areas)))
    component = connected_components(links, directed=False)[1]
    sizes = np.bincount(component)
    if islands := list(areas["area_name"][sizes[component] == 1]):
        message = (
            "These areas have no neighbour, so they borrow from their region alone: "
            f"{_some(islands)}."
        )
        yield "note", "islands", message
    if (n_parts := (sizes > 1).sum()) > 1:
        message = f"The areas fall into {n_parts} groups that do not touch. Each is smoothed apart."
        yield "note", "separate_components", message


def _predictors(names: list[str], areas: pd.DataFrame) -> Iterator[Finding]:
    for position, name in enumerate(names):
        values = pd.to_numeric(areas["predictors"].map(lambda row, at=position: _item(row, at)))
        if values.nunique() < 2:
            message = (
                f"The predictor {name} is missing from areas, or the same for all. Add that "
                "column, or take it out of area_predictors in study.yml."
            )
            yield "error", "predictor_unusable", message
        elif values.isna().any():
            lacking = _some(areas["area"][values.isna()])
            yield (
                "warning",
                "predictor_missing",
                f"These areas have no {name}, and take the mean: {lacking}.",
            )


def _item(values: object, position: int) -> float:
    return np.ma.filled(values, np.nan)[position] if isinstance(values, np.ndarray) else np.nan
