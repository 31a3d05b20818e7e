"""Disclosure control of the result tables: what is withheld, and what is suppressed where small."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from episurvey.publish.suppress import Cell, cells_to_hide

Row = dict[str, Any]
Tables = dict[str, pa.Table]

_OBSERVED = ("observed", "observed_lower", "observed_upper", "note")
# Always null: daily counts, and counts whose differences from other tables would be small ones.
_WITHHELD = {
    "positivity": ("n_tested", "n_positive"),
    "serology_odds_ratios": ("n_tested", "n_positive", "observed"),
    "seroprevalence_weighted": ("n_tested", "n_positive"),
}
_NOT_COUNTS_OF_PEOPLE = ("n_days", "n_empty_cells", "n_active")


@dataclass(frozen=True)
class _Count:
    """One row's counts: which cell it is, and which columns go when either count is hidden."""

    row: Row
    cell: Cell
    tested: int | None
    positive: int | None
    tested_columns: tuple[str, ...] = ("n_tested",)
    positive_columns: tuple[str, ...] = ("n_positive",)
    shares: tuple[str, ...] = ()


def _cell(scope: object, **levels: object) -> Cell:
    return Cell(scope, frozenset((name, str(own)) for name, own in levels.items() if own != "all"))


def control(tables: Tables, min_count: int) -> Tables:
    """Any column named `n` or `n_...` that no rule here covers is withheld."""
    rows = {name: tables[name].to_pylist() for name in _CONTROLLED}
    counts = [count for find in _COUNTS for count in find(rows)]
    tested = {count.cell: count.tested for count in counts if count.tested is not None}
    positive = {count.cell: count.positive for count in counts if count.positive is not None}

    def small(count: int | None) -> bool:
        return count is not None and 0 < count < min_count

    hidden_tested = cells_to_hide(
        tested, (cell for cell in tested if small(tested[cell])), min_count
    )
    revealing = (
        cell
        for cell, count in positive.items()
        if small(count) or (count and cell in tested and small(tested[cell] - count))
    )
    hidden_positive = cells_to_hide(positive, revealing, min_count)
    for count in counts:
        for hidden, own, columns in (
            (hidden_tested, count.tested, count.tested_columns),
            (hidden_positive, count.positive, count.positive_columns),
        ):
            if own is not None and count.cell in hidden:
                count.row.update(dict.fromkeys(columns + count.shares))
    _hide_lone_counts(rows, small)
    result = {}
    for name, table in tables.items():
        if name in rows:
            table = pa.Table.from_pylist(rows[name], table.schema)
        unruled = (
            []
            if name in rows
            else [c for c in table.column_names if c == "n" or c.startswith("n_")]
        )
        result[name] = _withhold(
            table, {*_WITHHELD.get(name, ()), *unruled} - {*_NOT_COUNTS_OF_PEOPLE}
        )
    return result


def _swab_counts(rows: Mapping[str, list[Row]]) -> Iterator[_Count]:
    """These tables count the same swabs, so one's cells are another's totals."""
    total = 0
    for row in rows["cohort_summary"]:
        if row["measure"] == "swabs":
            total = int(row["value"])
            yield _Count(row, _cell("swabs"), total, None, ("value",))
        elif row["measure"] == "positive_swabs":
            yield _Count(row, _cell("swabs"), None, int(row["value"]), positive_columns=("value",))
    for row in rows["observed_weekly"]:
        cell = _cell(
            "swabs", week=row["week_start"], region=row["region"], age_group=row["age_group"]
        )
        yield _Count(
            row, cell, row["n_tested"], row["n_positive"], shares=("observed", "lower", "upper")
        )
    for row in rows["representativeness"]:
        cell = _cell("swabs", **{factor: row[factor] for factor in ("region", "age_group", "sex")})
        yield _Count(row, cell, round(row["sample_share"] * total), None, ("sample_share",))
    for table, scope in (("cohort_characteristics", None), ("risk_factors", "model")):
        for row in rows[table]:
            cell = _cell(row[scope] if scope else "swabs", **{row["factor"]: row["level"]})
            yield _Count(row, cell, row["n_visits"], row["n_positive"], ("n_visits",))


def _serology_counts(rows: Mapping[str, list[Row]]) -> Iterator[_Count]:
    spans: dict[object, list[Any]] = {}
    for row in rows["seroprevalence"] + rows["seroprevalence_by_group"]:
        spans.setdefault((row["collection"], row["assay"]), []).extend(
            [row["start_date"], row["end_date"]]
        )
    wholes = {scope: (min(dates), max(dates)) for scope, dates in spans.items()}
    for row in rows["seroprevalence"] + rows["seroprevalence_by_group"]:
        scope, span = (row["collection"], row["assay"]), (row["start_date"], row["end_date"])
        level = {row["factor"]: row["level"]} if "factor" in row else {"region": row["region"]}
        cell = _cell(scope, span="all" if span == wholes[scope] else span, **level)
        yield _Count(row, cell, row["n_tested"], row["n_positive"], shares=_OBSERVED)
    for row in rows["seroprevalence_weighted"]:
        if row["method"] == "weighted":
            cell = _cell(
                row["fit"], **{factor: row[factor] for factor in ("region", "age_group", "sex")}
            )
            shares = ("estimate", "lower", "upper", "standard_error")
            yield _Count(row, cell, row["n_tested"], row["n_positive"], shares=shares)


def _app_counts(rows: Mapping[str, list[Row]]) -> Iterator[_Count]:
    """Overlapping windows would give daily counts, so only every window's worth of days has any.

    The estimate is the product of the counts, so where one is hidden they all are.
    """
    columns = ("n_newly_sick", "n_tested", "n_positive")
    last = max((row["date"] for row in rows["app_incidence"]), default=None)
    for row in rows["app_incidence"]:
        if (last - row["date"]).days % rows["study"][0]["app_window_days"]:
            row.update(dict.fromkeys(("n_active", *columns)))
            continue
        tests, sick = (
            _cell((kind, row["date"]), region=row["region"]) for kind in ("tests", "sick")
        )
        yield _Count(row, tests, row["n_tested"], row["n_positive"], columns, columns)
        yield _Count(row, sick, row["n_newly_sick"], None, columns)


def _hide_lone_counts(rows: Mapping[str, list[Row]], small: Callable[[int | None], bool]) -> None:
    """Counts that are part of no published total."""
    for row in rows["cohort_summary"]:
        if not row["measure"].startswith("visits_per_person") and small(row["value"]):
            row["value"] = None
    for row in rows["app_recovery"]:
        # The differences between days are counts of people too, so only the first is given.
        if row["day"] > 0 or small(row["n_at_risk"]):
            row["n_at_risk"] = None
    for row in rows["app_incidence"]:
        if small(row["n_active"]):
            row["n_active"] = None
    for row in rows["assay_accuracy"] + rows["app_classifier_accuracy"]:
        if small(row["n"]):
            row.update(dict.fromkeys(("n", "estimate", "lower", "upper")))
    for row in rows["input_summary"]:
        for column in ("n_used", "n_excluded", "n_rejected"):
            if small(row[column]):
                row[column] = row["n_read"] = None


def _withhold(table: pa.Table, columns: set[str]) -> pa.Table:
    for position, field in enumerate(table.schema):
        if field.name in columns:
            table = table.set_column(position, field, pa.nulls(len(table), field.type))
    return table


_COUNTS = (_swab_counts, _serology_counts, _app_counts)
_CONTROLLED = (
    *("study", "input_summary", "cohort_summary", "cohort_characteristics", "observed_weekly"),
    *("representativeness", "risk_factors", "seroprevalence", "seroprevalence_by_group"),
    *("seroprevalence_weighted", "assay_accuracy", "app_incidence", "app_recovery"),
    "app_classifier_accuracy",
)
