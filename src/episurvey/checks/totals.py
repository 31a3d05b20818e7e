"""Totals among the details of a table of counts, which would count people twice.

An input's `counted` names its measures, and the columns that keep its tables apart, such as the
date. Its other columns are factors. So is any ignored column that tells its rows apart.
"""

import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from episurvey.catalogue import Input
from episurvey.checks import bands
from episurvey.checks.sums import Sum, find_sums
from episurvey.inputs.grid import cite_row
from episurvey.settings import InputSettings

PLACE = ("region", "nhs_region", "local_authority")
_NEEDED = ("region", "age_group", "sex")  # a row that lacks one of these, among others, is not used
_MAX_VALUES = 20_000_000


@dataclass(frozen=True)
class Finding:
    severity: str
    finding: str
    message: str


@dataclass(frozen=True)
class Doubt:
    """A level that equals the sum of others, but perhaps by chance."""

    key: tuple[str, str]  # its factor and its level
    finding: Finding


@dataclass
class Table:
    """One input's counts, from which `search` moves the totals into `totals`.

    `rows`, `factors` and `says_total` share an index. `factors` has each row's levels as text, and
    `says_total` marks those that are a word such as `all`.
    """

    spec: Input
    settings: InputSettings
    rows: pd.DataFrame
    factors: pd.DataFrame
    says_total: pd.DataFrame
    texts: pd.DataFrame  # of stg_values, for messages that quote the file
    ignored: Collection[str] = ()
    totals: list[pd.Index] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def search(self) -> None:
        self._drop_labelled_totals()
        if "age_group" in self.factors:
            self._drop_wider_bands()
        if self.settings.has_totals is not False:
            self._drop_whole_periods()
            places = [name for name in PLACE if name in self.factors]
            for names in [places, *([factor] for factor in self.factors if factor not in places)]:
                if names:
                    self._drop_sums(names)
        self._warn_of_added_rows()

    def real_levels(self) -> set[tuple[str, str]]:
        """Each factor and level that is left, and is not suspected of being a total."""
        doubted = {doubt.key for doubt in self.doubts}
        return {
            (k, v) for k, levels in self.factors.items() for v in levels.dropna().unique()
        } - doubted

    @property
    def _table_keys(self) -> list[str]:
        """The columns, such as the date, over which nothing is summed."""
        return (self.spec.counted or {})["apart"]

    @property
    def _measures(self) -> list[str]:
        return (self.spec.counted or {})["measures"]

    def _groups(self, names: Collection[str], apart: Collection[str] | None = None) -> pd.Series:
        """A number for each combination of these factors, in each of the tables."""
        keys = [self.rows[name] for name in (self._table_keys if apart is None else apart)]
        keys += [self.factors[name] for name in names]
        whole = pd.Series(0, self.rows.index)
        return whole.groupby([whole, *keys], dropna=False, sort=False).ngroup()

    def _leave_out(self, rows: pd.Index, *, as_totals: bool = True) -> None:
        self.totals += [rows] if as_totals else []
        self.rows, self.factors, self.says_total = (
            table.drop(rows) for table in (self.rows, self.factors, self.says_total)
        )

    def _cite(self, row: int) -> str:
        return cite_row(self.rows.loc[row])

    def _header(self, name: str) -> str:
        is_age = name == "age_group" and "age" in self.texts["column_name"].to_numpy()
        return self.settings.header("age" if is_age else name)

    def _text(self, name: str, level: str) -> str:
        """As the file spells it."""
        spellings = self._spellings(name)
        return str([*spellings.loc[spellings["level"] == level, "text"], level][0]).strip()

    def _spellings(self, name: str) -> pd.DataFrame:
        """A factor's rows of `texts`. Age groups may come from the column `age`."""
        return self.texts[self.texts["column_name"].isin([name, name.removesuffix("_group")])]

    def _setting(self, key: str, name: str, value: object) -> str:
        """A setting for a factor, as a message proposes it."""
        name = "age" if self._header(name) != self.settings.header(name) else name
        shown = json.dumps(value, ensure_ascii=False)
        name = json.dumps(name, ensure_ascii=False) if name in self.ignored else name
        return f"{key}: {{{name}: {shown}}} under inputs.{self.spec.name}"

    def _drop_labelled_totals(self) -> None:
        """Drops rows that say `all`, or lack a needed level, where others in their table have one.

        `details` is what the detailed rows under such a margin add up to.
        """
        has_level = self.factors.notna()
        is_margin = self.says_total | (~has_level & self.factors.columns.isin(_NEEDED))
        is_margin &= has_level.groupby(self._groups([])).transform("any")
        is_detail, is_labelled = ~is_margin.any(axis=1), (is_margin & self.says_total).any(axis=1)
        sizes = self.rows[self._measures].sum(axis=1)
        details = pd.Series(np.nan, self.rows.index)
        for _, alike in is_margin[~is_detail].groupby(list(is_margin)):
            summed = set(alike.columns[alike.iloc[0]])
            summed |= set(PLACE) if "region" in summed else set()
            group = self._groups([name for name in self.factors if name not in summed])
            details[alike.index] = group[alike.index].map(sizes[is_detail].groupby(group).sum())
        is_needed = is_margin.loc[:, is_margin.columns.isin(_NEEDED)].any(axis=1)
        is_alone = is_needed & details.isna() & (is_labelled | (not self._table_keys))
        if is_alone.any():
            self._report_uncrossed_margins(is_margin[is_alone])
        if "region" in is_margin and not self._table_keys:
            self._report_place_called_na(
                is_margin["region"] & ~is_labelled & ~np.isclose(sizes, details, 0.01)
            )
        if (short := is_labelled & (details < 0.95 * sizes)).any():
            message = (
                f"{self._cite(short.idxmax())}: this total is more than its details add up to. "
                "Only the details are used. To use the totals instead, choose them with `keep` in "
                "study.yml."
            )
            self.findings.append(Finding("warning", "total_exceeds_details", message))
        self._leave_out(self.rows.index[is_labelled & details.notna()])
        self._leave_out(self.rows.index.intersection(is_needed.index[is_needed]), as_totals=False)

    def _report_uncrossed_margins(self, is_margin: pd.DataFrame) -> None:
        """The table has margins and no details. The proposal keeps the margin with most rows."""
        patterns = is_margin.groupby(list(is_margin)).transform("size")
        row = patterns.idxmax()
        keep = {}
        for name in self.factors:
            if is_margin[name].any():
                spellings = self._spellings(name)
                spellings = spellings[spellings["level"].isna() == is_margin.loc[row, name]]
                keep[self._header(name)] = sorted(set(spellings["text"].str.strip()))[:40]
        name = " or ".join(map(self._header, is_margin.columns[is_margin.loc[row]]))
        message = (
            f"{self._cite(row)}: this row is for every {name}, and no rows give its details, "
            "though other rows have that column. So the table is made of margins, which cannot be "
            "added up. Choose one set of rows, as with keep: "
            f"{json.dumps(keep, ensure_ascii=False)} under inputs.{self.spec.name} in study.yml."
        )
        self.findings.append(Finding("error", "margins_not_crossed", message))

    def _report_place_called_na(self, is_lost: pd.Series) -> None:
        texts = self.texts.loc[self.texts["column_name"] == "region", "text"].str.strip()
        if is_lost.any() and (texts == "NA").any():
            message = (
                f"{self._cite(is_lost.idxmax())}, column {self._header('region')}: 'NA' usually "
                "means no value, but this row is no total of the others. If it is a place, set "
                'values: {region: {"NA": "Region NA"}} under each input that has it in study.yml, '
                "with its own name. If it is not, map it to null."
            )
            self.findings.append(Finding("error", "place_called_na", message))

    def _drop_wider_bands(self) -> None:
        ages = self.factors["age_group"].dropna()
        as_bands = {age: _band(age) for age in ages.unique()}
        group = self._groups([name for name in self.factors if name != "age_group"])[ages.index]
        wider, verdicts, labels = [], {}, ages.to_numpy()
        for rows in ages.groupby(group).indices.values():
            names = labels[rows] if len(rows) > 1 else ()
            key = frozenset(names)
            if key not in verdicts:
                verdicts[key] = bands.wider_bands([as_bands[age] for age in key])
            filled, clash = verdicts[key]
            if clash:
                row = ages.index[rows[list(names).index(bands.label(clash))]]
                message = (
                    f"{self._cite(row)}, column {self._header('age_group')}: the band "
                    f"{bands.label(clash)} overlaps others, and finer ones do not fill it. Choose "
                    f"one set of bands with `keep` under inputs.{self.spec.name} in study.yml."
                )
                self.findings.append(Finding("error", "overlapping_bands", message))
                return
            wider += [i for i, age in zip(rows, names, strict=False) if as_bands[age] in filled]
        if wider:
            found = ages.iloc[wider]
            message = (
                f"{self._cite(found.index.min())}: the bands {', '.join(sorted(set(found)))} hold "
                "finer ones, so they are left out as totals."
            )
            self.findings.append(Finding("note", "totals_left_out", message))
            self._leave_out(found.index)

    def _drop_whole_periods(self) -> None:
        """Drops a row for a whole period that stands beside the rows for its parts."""
        if "span_days" in self._table_keys:
            start = self.rows["date"]
            end = start + pd.to_timedelta(self.rows["span_days"].fillna(1) - 1, "D")
        elif "end_date" in self._table_keys:
            start, end = self.rows["start_date"], self.rows["end_date"]
        else:
            return
        others = [
            name
            for name in self._table_keys
            if name not in ("date", "span_days", "start_date", "end_date")
        ]
        group, days = self._groups(self.factors, others), end - start
        values, found = self.rows[self._measures], list[int]()
        longer = days[days > 1.5 * days.groupby(group).transform("min")]
        for row in longer.sort_values(kind="stable").index[-2000:]:
            inside = (group == group[row]) & (start >= start[row]) & (end <= end[row])
            inside &= (days < days[row]) & ~inside.index.isin(found)
            if inside.sum() > 1 and (values[inside].sum() == values.loc[row]).all():
                found.append(row)
        if found:
            message = (
                f"{self._cite(min(found))}: its period holds others, and its counts are their "
                f"sum. {len(found):,} such row(s) are left out as totals."
            )
            self.findings.append(Finding("note", "totals_left_out", message))
            self._leave_out(pd.Index(found))

    def _drop_sums(self, names: list[str]) -> None:
        """Drops the levels of these factors, taken together, that are surely sums of others."""
        level = self._groups(names, ())
        column = self._groups([name for name in self.factors if name not in names])
        if level.nunique() < 3:
            return
        firsts = level.drop_duplicates().index
        width = min(column.max() + 1, _MAX_VALUES // len(firsts) // len(self._measures))
        at = level[column < width].to_numpy(), column[column < width].to_numpy()
        values = np.zeros((len(firsts), width, len(self._measures)))
        np.add.at(values, at, self.rows.loc[column < width, self._measures].to_numpy(float))
        present = np.zeros(values.shape, bool)
        present[at] = True
        areas = self.factors.loc[firsts, names[0]] if len(names) > 1 else pd.Series(None, firsts)
        flat = values.reshape(len(firsts), -1), present.reshape(len(firsts), -1)
        sums = find_sums(*flat, pd.factorize(areas)[0], rounded=not self._table_keys)
        if names == ["age_group"]:  # bands that do not overlap are never totals
            self._report_age_codes(self.factors.loc[firsts, "age_group"], sums)
            return
        for total in sums:
            self._report_sum(firsts[total.level], names, total)
        self._leave_out(level.index[level.isin([total.level for total in sums if total.is_sure])])

    def _report_sum(self, row: int, names: list[str], found: Sum) -> None:
        given = self.factors.loc[row, names].dropna()
        name, level = (given.index[-1], given.iloc[-1]) if len(given) else (names[-1], "")
        text = self._text(name, level)
        start = (
            f"{self._cite(row)}, column {self._header(name)}: the counts of '{text}' are the sum "
            f"of {len(found.members):,} others"
        )
        if found.is_sure:
            if not any(earlier.finding == "sums_left_out" for earlier in self.findings):
                message = f"{start}. Such rows are left out as totals: see quality.excluded_rows."
                self.findings.append(Finding("warning", "sums_left_out", message))
            return
        remedy = self._setting("values", name, {text: "all"})
        if name in self.ignored or name != names[-1] or not level:
            remedy = f"`keep` under inputs.{self.spec.name}, to leave it out,"
        message = (
            f"{start}, or nearly. If it is their total, set {remedy} in study.yml. If that is "
            "chance, set has_totals: false there."
        )
        key = name, level if name == names[-1] else ""
        self.doubts.append(Doubt(key, Finding("error", "possible_total", message)))

    def _report_age_codes(self, levels: pd.Series, sums: list[Sum]) -> None:
        """Single ages may really be codes for bands, and one that sums others a code for all."""
        found = [_band(level) for level in levels.dropna()]
        if len(found) < len(levels) or any(first != last for first, last in found):
            return
        ages = [first for first, _ in found]
        totals = [
            ages[total.level]
            for total in sums
            if total.is_sure or len(total.members) == len(ages) - 1
        ]
        guess = bands.guess_bands(ages, totals)
        start = f"{self._cite(levels.index[0])}, column {self._header('age_group')}: its numbers"
        if guess or totals:
            codes = guess or dict.fromkeys(ages[:3], "its band") | dict.fromkeys(totals, "all")
            mapped = {self._text("age_group", f"{k}-{k}"): v for k, v in codes.items()}
            message = (
                f"{start} look like codes, and not like years of age. If this is what they mean, "
                f"set {self._setting('values', 'age_group', mapped)} in study.yml. If they are "
                "years, set has_totals: false there."
            )
            self.findings.append(Finding("error", "age_codes", message))
        elif min(ages) <= 1 and max(ages) <= 23:
            message = (
                f"{start} were read as years of age, up to {max(ages)}. If they are codes for "
                "bands, map them under `values` in study.yml."
            )
            self.findings.append(Finding("warning", "age_codes", message))

    def _warn_of_added_rows(self) -> None:
        for name in self.ignored:
            if len(levels := self.factors[name].dropna().unique()) > 1:
                message = (
                    f"{self._cite(self.rows.index[0])}: rows for one cell differ in the column "
                    f"{name} ({', '.join(levels[:5])}{', ...' if len(levels) > 5 else ''}), and "
                    "were added up. That is right only if they count different people. If not, "
                    f"choose one, as with {self._setting('keep', name, [levels[0]])} in study.yml."
                )
                self.findings.append(Finding("warning", "rows_differ_in_ignored_column", message))


def settled(
    tables: Collection[Table], sampled: set[tuple[str, str]]
) -> Iterator[tuple[str, Finding]]:
    """Each input's findings, with the doubts that nothing clears.

    A doubted level is real if people are sampled in it, or if it is no sum in another table.
    """
    for table in tables:
        real = sampled.union(*(other.real_levels() for other in tables if other is not table))
        doubts = [doubt.finding for doubt in table.doubts if doubt.key not in real]
        yield from ((table.spec.name, finding) for finding in [*table.findings, *doubts[-3:]])


def _band(text: str) -> bands.Band:
    first, _, last = text.rstrip("+").partition("-")
    return int(first), int(last or bands.OPEN)
