"""The staged tables of counts, searched for totals."""

from collections.abc import Collection

import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from episurvey.catalogue import Input, catalogue
from episurvey.checks.totals import PLACE, Table, settled
from episurvey.settings import Settings
from episurvey.tables import where

_SCHEMA = pa.schema(
    {"input": pa.string(), "file_number": pa.int32(), "row_number": pa.int64()}
    | dict.fromkeys(["severity", "finding", "message"], pa.string())
)
_FACTORS = (*PLACE, "age_group", "sex", "ethnicity", "since_onset", "variant")
_LEVEL = "if(type = 'place', value_key, value) as level"
_POPULATION_AGES = "coalesce(age, age_group, age_from || coalesce('-' || age_to, '+'))"


def find_totals(
    settings: Settings,
    rows: DuckDBPyRelation,
    values: DuckDBPyRelation,
    spellings: DuckDBPyRelation,
) -> pa.Table:
    """A row for each row that is a total, and one with no row_number for each finding."""
    names = {column.column: column.name for column in settings.declared() if not column.is_outcome}
    texts = values.filter("type in ('place', 'word', 'age_group', 'level')")
    texts = texts.select(f"input, column_name, text, {_LEVEL}").distinct().order("all").df()
    texts["column_name"] = texts["column_name"].replace(names)
    words = {word for (word,) in where(spellings, vocabulary="total").select("spelling").fetchall()}
    tables, found = [], []
    for (name,) in rows.select("input").distinct().order("all").fetchall():
        spec, input_rows = catalogue()[name], where(rows, input=name)
        if "age_from" in spec.columns:
            input_rows = input_rows.select(f"* replace ({_POPULATION_AGES} as age_group)")
        frame = input_rows.order("file_number, row_number").df()
        factors, says_total = _factors(spec, frame, list(names.values()))
        ignored = _distinguishing_columns(spec, frame, factors)
        is_total = ignored.apply(lambda column: column.str.lower().isin(words)).astype(bool)
        factors, says_total = factors.join(ignored.mask(is_total)), says_total.join(is_total)
        quoted = texts[texts["input"] == name]
        table = Table(spec, settings.input(name), frame, factors, says_total, quoted, list(ignored))
        table.search()
        tables.append(table)
        for totals in table.totals:
            found += frame.loc[totals, ["input", "file_number", "row_number"]].to_dict("records")
    samples = [name for name, spec in catalogue().items() if spec.declares and not spec.counted]
    people = texts[texts["input"].isin(samples)]
    sampled = set(zip(people["column_name"], people["level"], strict=True))
    found += [{"input": name, **vars(finding)} for name, finding in settled(tables, sampled)]
    return pa.Table.from_pylist(found, _SCHEMA)


def _factors(
    spec: Input, rows: pd.DataFrame, declared: Collection[str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The levels of the factors that the input uses, and where each says that it is a total."""
    levels, says_total = {}, {}
    totals = rows["totals"].map(set)
    for name in (factor for factor in _FACTORS if factor in spec.columns):
        levels[name] = rows.get(f"{name}_key", rows[name])
        says_total[name] = ~totals.map({name, name.removesuffix("_group")}.isdisjoint).astype(bool)
    for position, name in enumerate(declared if spec.declares else ()):
        level = rows["levels"].str[position]
        levels[name], says_total[name] = level.mask(level == "all"), level == "all"
    used = [name for name, column in levels.items() if column.notna().any()]
    return pd.DataFrame(levels, rows.index)[used], pd.DataFrame(says_total, rows.index)[used]


def _distinguishing_columns(spec: Input, rows: pd.DataFrame, factors: pd.DataFrame) -> pd.DataFrame:
    """The fewest ignored columns that tell apart the rows which one file has for one cell."""
    keys = rows[["file_number", *(spec.counted or {})["apart"]]].join(factors)
    if not keys.duplicated().any() or rows["ignored"].isna().all():
        return rows[[]]
    pairs = (text.split("\x1f") if isinstance(text, str) else () for text in rows["ignored"])
    cells = pd.DataFrame(
        [dict(pair.split("\x1e", 1) for pair in row if "\x1e" in pair) for row in pairs], rows.index
    )
    cells = cells.drop(columns=keys.columns, errors="ignore").apply(
        lambda column: column.str.strip()
    )
    cells, chosen = cells.mask(cells == ""), list[str]()

    def n_repeats(names: list[str]) -> int:
        return int(keys.join(cells[names]).duplicated().sum())

    for name in cells.nunique().sort_values(kind="stable").index:
        if n_repeats([*chosen, name]) < n_repeats(chosen):
            chosen.append(name)
    # One that a later column makes needless, such as a state beside its counties, adds nothing.
    least = n_repeats(chosen)
    for name in list(chosen):
        if n_repeats([other for other in chosen if other != name]) == least:
            chosen.remove(name)
    return cells[chosen]
