"""Tries to recover hidden counts from a release. It shares no code with the disclosure rules.

    python -m tests.support.attacker STUDY

Each attack reads the published tables and names a count. The warehouse marks its answers. Some
attacks are also handed every other count, which makes them stronger than any reader.
"""

import json
import math
import sys
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations, pairwise
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from scipy import linalg, optimize, special

from episurvey.stats.adjust import adjusted_prevalence
from episurvey.stats.misclassification import Accuracy, Beta

Z2 = special.ndtri(0.975) ** 2
LIMITS = ["estimate", "lower", "upper"]
APP_COUNTS = ["n_active", "n_newly_sick", "n_tested", "n_positive"]
PERIOD = ["collection", "assay", "start_date", "end_date"]
KEYS = {
    "input_summary": ["input"],
    "cohort_summary": ["measure"],
    "cohort_characteristics": ["factor", "level"],
    "observed_weekly": ["week_start", "region", "age_group"],
    "representativeness": ["region", "age_group", "sex"],
    "risk_factors": ["model", "factor", "level"],
    "seroprevalence": [*PERIOD, "region"],
    "seroprevalence_by_group": [*PERIOD, "factor", "level"],
    "seroprevalence_weighted": [*PERIOD, "method", "region", "age_group", "sex"],
    "serology_odds_ratios": ["collection", "assay", "factor", "level"],
    "assay_accuracy": ["assay", "measure", "since_onset"],
    "app_incidence": ["date", "region"],
    "app_prevalence": ["date", "region"],
    "app_hotspots": ["date", "area"],
    "app_recovery": ["day"],
    "app_classifier_accuracy": ["measure"],
}
BEHIND = {
    "accuracy": "from intermediate.int_assay_accuracy",
    "area_cases": "select date, area, sum(n_predicted) as cases from intermediate.int_app_daily "
    "group by all",
}


@dataclass
class Case:
    """A release and the warehouse that it was made from, as data frames by name."""

    published: dict
    true: dict
    min_count: int

    def small(self, *counts):
        return any(0 < count < self.min_count for count in counts)

    def few(self, tested, positive):
        return self.small(tested, positive, tested - positive)

    def rows(self, name):
        """The warehouse's rows. Each column is there again, as published, under `seen_`."""
        true, key = self.true[name], KEYS[name]
        seen = self.published[name].set_index(key).add_prefix("seen_")
        return list(true.join(seen, on=key).itertuples(index=False)) if len(true) else []


def frames(tables):
    return {name: table.to_pandas(date_as_object=False) for name, table in tables.items()}


def read_results(connection, schema="results"):
    names = connection.sql(f"select table_name from duckdb_tables() where schema_name = '{schema}'")
    sources = {name: f"from {schema}.{name} order by all" for (name,) in names.fetchall()}
    sources["input_summary"] = "from quality.input_summary"
    return {name: connection.sql(sql).to_arrow_table() for name, sql in sources.items()}


def read_truth(connection):
    behind = {}
    for name, sql in BEHIND.items():
        with suppress(duckdb.CatalogException):  # the study lacks that source
            behind[name] = connection.sql(sql).to_arrow_table()
    return frames(read_results(connection) | behind)


def whole(value, tolerance=1e-6):
    """The whole number that this is, if it is one."""
    return round(value) if np.isfinite(value) and abs(value - round(value)) < tolerance else None


# Linear equations


class Equations:
    def __init__(self, case):
        self.case, self.true, self.seen, self.hidden, self.sums = case, {}, {}, set(), []

    def count(self, name, true, seen):
        self.true[name] = true
        if pd.isna(seen):
            self.hidden.add(name)
        else:
            self.seen[name] = seen

    def pair(self, name, row, tested="n_tested"):
        for kind, column in (("n", tested), ("k", "n_positive")):
            self.count((kind, *name), getattr(row, column), getattr(row, f"seen_{column}"))

    def add(self, total, parts, kinds="nk"):
        """The parts fill the total, but for a rest. The attacker is told if that is zero."""
        for kind in kinds:
            terms = [(kind, *part) for part in parts if (kind, *part) in self.true]
            if terms:
                filled = sum(self.true[part] for part in terms)
                rest = self.true.setdefault((kind, *total), filled) - filled
                if rest > 0:
                    terms.append((kind, "rest of", total, "beside", parts[0], len(parts)))
                    self.true[terms[-1]] = rest
                if rest >= 0:
                    self.sums.append(((kind, *total), terms))

    def solve(self):
        unknown = {name: i for i, name in enumerate(n for n in self.true if n not in self.seen)}
        sums = [(t, parts) for t, parts in self.sums if any(n in unknown for n in (t, *parts))]
        found = dict(self.seen)
        if sums:
            matrix, right = np.zeros((len(sums), len(unknown))), np.zeros(len(sums))
            for row, (total, parts) in enumerate(sums):
                for name, sign in ((total, -1), *((part, 1) for part in parts)):
                    if name in unknown:
                        matrix[row, unknown[name]] += sign
                    else:
                        right[row] -= sign * self.seen[name]
            left, scales, space = linalg.svd(matrix, full_matrices=False, lapack_driver="gesvd")
            rank = (scales > 1e-8).sum()
            solution = space[:rank].T @ (left[:, :rank].T @ right / scales[:rank])
            is_fixed = np.square(space[:rank]).sum(axis=0) > 1 - 1e-8
            found |= {name: round(solution[i]) for name, i in unknown.items() if is_fixed[i]}
        for name, value in found.items():
            assert value == self.true[name], f"the attacker's equations are wrong for {name}"
            if self.case.small(value) or (name in self.hidden and name not in self.seen):
                yield f"{name} is {value}"
            elif name[0] == "k" and self.case.small(found.get(("n", *name[1:]), value) - value):
                yield f"{name} leaves few negatives"


def _inputs(case):
    equations = Equations(case)
    for row in case.rows("input_summary"):
        for column in ("n_read", "n_used", "n_excluded", "n_rejected"):
            name = ("n", row.input, column)
            equations.count(name, getattr(row, column), getattr(row, f"seen_{column}"))
        parts = [(row.input, column) for column in ("n_used", "n_excluded", "n_rejected")]
        equations.add((row.input, "n_read"), parts, "n")
    return equations


def _margins(equations, names, kinds="nk"):
    """Each name is a table's label and then its levels, any of which may be `all`."""
    groups = defaultdict(list)
    for name in names:
        for at in range(1, len(name)):
            if name[at] != "all":
                groups[(*name[:at], "all", *name[at + 1 :]), at].append(name)
    for (total, _), parts in groups.items():
        equations.add(total, parts, kinds)


def swab_sums(case):
    equations, everything = _inputs(case), ("swabs", "all", "all", "all", "all")
    summary = {row.measure: row for row in case.rows("cohort_summary")}
    if not summary:
        return equations.solve()

    def level(factor, value):
        names = ["week", "region", "age_group", "sex"]
        if factor not in names:
            return ("cohort", factor, value)
        return ("swabs", *(value if name == factor else "all" for name in names))

    for measure, row in summary.items():
        kind, _, factor = measure.partition("_")
        unit = measure.removeprefix("positive_")
        if kind == "missing":
            equations.count(("n", *level(factor, "missing")), row.value, row.seen_value)
        elif kind != "visits":
            name = everything if unit == "swabs" else (unit,)
            equations.count(("nk"[kind == "positive"], *name), row.value, row.seen_value)
    for factor in (name[8:] for name in summary if name.startswith("imputed_")):
        equations.add(everything, [level(factor, "missing"), (f"imputed_{factor}",)], "n")
    equations.add(everything, [level("symptoms_around", "missing")], "n")
    equations.add(everything, [("visits", "n_used")], "n")
    if "people" in summary and summary["people"].value == summary["swabs"].value:
        equations.add(everything, [("people",)])

    weekly = {
        ("swabs", r.week_start, r.region, r.age_group, "all"): r
        for r in case.rows("observed_weekly")
    }
    for name, row in weekly.items():
        equations.pair(name, row)
    shares = {
        ("swabs", "all", r.region, r.age_group, r.sex): r for r in case.rows("representativeness")
    }
    seen = [
        Fraction(r.seen_sample_share).limit_denominator(10**7)
        for r in shares.values()
        if r.seen_sample_share > 0
    ]
    total = summary["swabs"].value
    if math.lcm(*(share.denominator for share in seen)) == total:
        equations.count(("n", *everything), total, total)
    for name, row in shares.items():
        count = row.seen_sample_share * total
        equations.count(("n", *name), round(row.sample_share * total), whole(count))

    tables = defaultdict(lambda: defaultdict(list))
    for row in case.rows("cohort_characteristics"):
        equations.pair(level(row.factor, row.level), row, "n_visits")
        tables[everything][row.factor].append(level(row.factor, row.level))
    for row in case.rows("risk_factors"):
        equations.pair((row.model, row.factor, row.level), row, "n_visits")
        tables[(row.model,)][row.factor].append((row.model, row.factor, row.level))
    _margins(equations, [*weekly, *shares])
    for total, factors in tables.items():
        for parts in factors.values():
            equations.add(total, parts)
    models = sorted({row.model for row in case.rows("risk_factors")})
    levels = {(row.factor, row.level) for row in case.rows("risk_factors")}
    for names in (
        [everything, *((model,) for model in models)],
        *([level(*pair), *((model, *pair) for model in models)] for pair in sorted(levels)),
    ):
        present = [name for name in names if ("n", *name) in equations.true]
        for outer, inner in combinations(
            sorted(present, key=lambda n: -equations.true["n", *n]), 2
        ):
            equations.add(outer, [inner])
    return equations.solve()


def serology_sums(case):
    equations, series, totals = _inputs(case), defaultdict(list), []
    for row in case.rows("seroprevalence") + case.rows("seroprevalence_by_group"):
        series[row.collection, row.assay].append(row)
    for key, rows in series.items():
        span = min(r.start_date for r in rows), max(r.end_date for r in rows)
        has_periods = any((r.start_date, r.end_date) != span for r in rows)
        names = []
        for row in rows:
            factor, value = (
                (row.factor, row.level) if "factor" in row._fields else ("region", row.region)
            )
            is_whole = (row.start_date, row.end_date) == span and (
                "factor" in row._fields or not has_periods
            )
            levels = (
                value if column == factor else "all"
                for column in ("region", "age_group", "sex", "ethnicity")
            )
            names.append((key, "all" if is_whole else (row.start_date, row.end_date), *levels))
            equations.pair(names[-1], row)
        # The fullest sum comes first, since it sets a total that no table gives.
        total, sums = (key, *["all"] * 5), defaultdict(list)
        for name in dict.fromkeys(names):
            if name[1:].count("all") == 4:
                sums[tuple(part == "all" for part in name)].append(name)
        for parts in sorted(
            sums.values(), key=lambda members: -sum(equations.true["n", *n] for n in members)
        ):
            equations.add(total, parts)
        _margins(equations, dict.fromkeys(names))
        totals.append(total)
    used = equations.true.get(("n", "serology_samples", "n_used"))
    for size in range(1, min(len(totals), 3) + 1):
        for chosen in combinations(totals, size):
            if sum(equations.true.get(("n", *total), 0) for total in chosen) == used:
                equations.add(("serology_samples", "n_used"), list(chosen), "n")
    panels = [row for row in case.rows("assay_accuracy") if pd.notna(row.n)]
    for row in panels:
        equations.count(("n", (row.assay, row.measure), row.since_onset), row.n, row.seen_n)
    _margins(equations, [((row.assay, row.measure), row.since_onset) for row in panels], "n")
    return equations.solve()


def app_sums(case):
    equations, rows = _inputs(case), case.rows("app_incidence")
    window = case.true["study"].app_window_days[0]
    apart = [row for row in rows if (rows[-1].date - row.date).days % window == 0]
    for row in apart:
        equations.pair((("tests", row.date), row.region), row)
        for column in APP_COUNTS[:2]:
            name = ("n", (column, row.date), row.region)
            equations.count(name, getattr(row, column), getattr(row, f"seen_{column}"))
    for label in ("tests", *APP_COUNTS[:2]):
        _margins(equations, [((label, row.date), row.region) for row in apart])
    national = [(("tests", row.date), "all") for row in apart if row.region == "all"]
    equations.add(("app_tests", "n_used"), national, "n")
    for row in case.rows("app_classifier_accuracy"):
        equations.count(("n", row.measure), row.n, row.seen_n)
    equations.add(("auc",), [("sensitivity",), ("specificity",)], "n")
    equations.add(("app_tests", "n_used"), [("auc",)], "n")
    return equations.solve()


def running_counts(case):
    """Daily counts, and the steps of counts that run on from one row to the next."""
    seen = case.published
    app = seen["app_incidence"].set_index(["region", "date"]).sort_index()[APP_COUNTS]
    for name, counts in {
        "a day's swabs": seen["positivity"][["n_tested", "n_positive"]],
        "a group's swabs": seen["positivity_by_group"][["n_tested", "n_positive"]],
        "a period's swabs": seen["positivity_weighted"][["n_tested", "n_positive"]],
        "a step of the app's windows": app.groupby("region").diff().abs(),
        "a step of those at risk": seen["app_recovery"].n_at_risk.diff().abs(),
        "a weighted margin": seen["seroprevalence_weighted"][["n_tested", "n_positive"]],
        "an odds ratio's level": seen["serology_odds_ratios"][["n_tested", "n_positive"]],
    }.items():
        if case.small(*np.unique(counts.to_numpy(float))):
            yield f"{name} is small"


# Closed formulas


def from_wilson(lower, upper):
    """The trials and successes that have these limits."""
    root = math.sqrt(lower * upper) + math.sqrt((1 - lower) * (1 - upper))
    tested = Z2 / (root**-2 - 1)
    return whole(tested, 1e-3), whole(tested * math.sqrt(lower * upper) / root, 1e-3)


def from_scaled_wilson(estimate, lower, upper):
    """The same, where a share and its limits are all multiplied by one unknown number."""
    if not (estimate > 0 and 0 < lower * upper < estimate**2):
        return None, None
    excess = estimate**2 / (lower * upper) - 1
    share = excess / ((lower + upper) / estimate * (1 + excess) - 2)
    return whole(Z2 / excess, 1e-4), whole(Z2 / excess * share, 1e-4)


def wilson_limits(case):
    for row in case.rows("observed_weekly"):
        if pd.isna(row.seen_n_tested) or pd.isna(row.seen_n_positive):
            true = row.n_tested, row.n_positive
            if pd.notna(row.seen_upper) and from_wilson(row.seen_lower, row.seen_upper) == true:
                yield f"observed_weekly {row[:3]} is {true}"
            if row.n_positive and whole(row.seen_observed * row.n_tested) == row.n_positive:
                yield f"observed_weekly {row[:3]} has {row.n_positive} positives"
    for row in case.rows("app_classifier_accuracy"):
        if row.measure != "auc" and pd.notna(row.seen_upper):
            found = from_wilson(row.seen_lower, row.seen_upper)
            if found[0] == row.n and (pd.isna(row.seen_n) or case.few(*found)):
                yield f"the classifier's {row.measure} is {found}"


def _has_hidden(row):
    return any(pd.isna(getattr(row, f"seen_{name}")) for name in APP_COUNTS)


def app_limits(case):
    """In app_incidence, in its copy, and in prevalence less the earlier days' part of it."""
    days = {(row.date, row.region): row for row in case.rows("app_incidence")}
    figures = [
        ("app_incidence", key, (r.seen_estimate, r.seen_lower, r.seen_upper))
        for key, r in days.items()
    ]
    copies = case.published["source_comparison"].query(
        "source == 'app' and comparison == 'incidence'"
    )
    figures += [
        ("source_comparison", (r.date, r.region), (r.estimate, r.lower, r.upper))
        for r in copies.itertuples()
    ]
    unwell = 1 - case.true["app_recovery"].recovered_share.to_numpy()[:30]
    history = {
        region: series.set_index("date")[LIMITS].apply(
            lambda x: np.convolve(x.fillna(0), [0, *unwell[1:]])[: len(x)]
        )
        for region, series in case.true["app_incidence"].groupby("region")
    }
    for row in case.rows("app_prevalence"):
        if row.seen_estimate > 0:
            seen = np.array([row.seen_estimate, row.seen_lower, row.seen_upper])
            latest = (seen - history[row.region].loc[row.date].to_numpy()) / unwell[0]
            figures.append(("app_prevalence", (row.date, row.region), latest))
    for table, key, limits in figures:
        row = days[key]
        is_hidden = pd.isna(row.seen_n_tested) or pd.isna(row.seen_n_positive)
        if is_hidden and from_scaled_wilson(*limits) == (row.n_tested, row.n_positive):
            yield f"{table} {key} has {row.n_positive} positives of {row.n_tested}"
        elif pd.isna(row.seen_n_newly_sick) and limits[0] > 0 and row.n_positive:
            sick = whole(limits[0] * row.n_active * row.n_tested / row.n_positive, 1e-9)
            if sick == row.n_newly_sick and np.isclose(limits[2], row.upper, 1e-9, 0):
                yield f"{table} {key} has {sick} newly sick"


def area_limits(case):
    """An area's limits give its cases plus a number that all of the day's areas share."""
    if not len(case.true["app_hotspots"]):
        return
    window = case.true["study"].app_window_days[0]
    daily = (
        case.true["area_cases"]
        .astype({"cases": float})
        .pivot(index="date", columns="area", values="cases")
    )
    cases = daily.asfreq("D").fillna(0).rolling(window, min_periods=1).sum().stack().rename("true")
    regions = case.true["app_incidence"].set_index(["date", "region"])
    shared = np.log(regions.upper / regions.estimate.where(regions.estimate > 0)).rename("shared")
    table = case.published["app_hotspots"].query("cases_per_100k > 0")
    table = table.join(shared, on=["date", "region"]).join(cases, on=["date", "area"])
    table["found"] = 1.96**2 / (np.log(table.upper / table.cases_per_100k) ** 2 - table.shared**2)
    for day, areas in table.groupby("date"):
        found, true = areas.found - areas.found.min(), areas.true - areas.true.min()
        if len(areas) > 2 and case.small(*true) and np.allclose(found, true, rtol=0, atol=0.005):
            yield f"app_hotspots gives each area's cases on {day}"


def recovery_steps(case):
    """Each step of a Kaplan-Meier curve is a fraction: the day's recoveries over those at risk."""
    rows = [row for row in case.rows("app_recovery") if row.method == "kaplan_meier"][:30]
    steps = [
        row.n_at_risk * (1 - (1 - row.seen_recovered_share) / (1 - before.seen_recovered_share))
        for before, row in pairwise(rows)
        if before.seen_recovered_share < 1
    ]
    found = [whole(step, 1e-5) for step in steps]
    if None not in found and case.small(*found):
        yield f"the days' recoveries are {found}"


def from_exact_limits(lower, upper):
    """The trials and successes that have these Clopper-Pearson limits."""
    if lower == 0:
        return whole(math.log(0.025) / math.log1p(-upper), 1e-3), 0
    if upper == 1:
        return (whole(math.log(0.025) / math.log(lower), 1e-3),) * 2

    def gaps(logs):
        right, wrong = np.exp(logs)
        found = special.betaincinv([right, right + 1], [wrong + 1, wrong], [0.025, 0.975])
        return special.logit(found) - special.logit([lower, upper])

    middle = (lower + upper) / 2
    size = 16 * middle * (1 - middle) / (upper - lower) ** 2
    right, wrong = np.exp(optimize.fsolve(gaps, np.log([size * middle, size * (1 - middle)])))
    return whole(right + wrong, 1e-3), whole(right, 1e-3)


def serology_limits(case):
    panels = defaultdict(dict)
    for row in case.true.get("accuracy", pd.DataFrame()).itertuples():
        panels[row.assay][row.measure] = Beta.from_panel(row.n_right, row.n_wrong)
    for row in case.rows("seroprevalence") + case.rows("seroprevalence_by_group"):
        if pd.notna(row.seen_n_tested) and pd.notna(row.seen_n_positive):
            continue
        true = row.n_tested, row.n_positive
        limits = row.seen_observed_lower, row.seen_observed_upper
        if pd.notna(limits[1]) and from_exact_limits(*limits) == true:
            yield f"the observed limits of {row[:6]} give {true}"
        if pd.notna(row.seen_estimate):
            accuracy, low, high = Accuracy(**panels[row.assay]), 0, row.n_tested
            while low < high:
                guess = (low + high) // 2
                is_under = adjusted_prevalence(guess, row.n_tested, accuracy)[
                    "estimate"
                ] < row.seen_estimate * (1 - 1e-9)
                low, high = (guess + 1, high) if is_under else (low, guess)
            if low == row.n_positive:
                yield f"the adjusted prevalence of {row[:6]} gives {true}"
    for row in case.rows("assay_accuracy"):
        is_open = pd.isna(row.seen_n) and pd.notna(row.n) and pd.notna(row.seen_upper)
        if is_open and from_exact_limits(row.seen_lower, row.seen_upper)[0] == row.n:
            yield f"the panel {row[:3]} has {row.n} sera"


def weighted_errors(case):
    """In a margin of one cell, the standard error gives the samples."""
    rows = [row for row in case.rows("seroprevalence_weighted") if row.method == "weighted"]
    sizes = {r.fit: r.n_tested for r in rows if r.region == r.age_group == r.sex == "all"}
    for row in rows:
        if row.seen_standard_error > 0:
            share, total = row.seen_estimate, sizes[row.fit]
            tested = share * (1 - share) / row.seen_standard_error**2 * total / (total - 1)
            if (whole(tested), whole(tested * share)) == (row.n_tested, row.n_positive):
                yield f"the weighted {row[:8]} has {row.n_positive} positives of {row.n_tested}"


def _hidden_levels(case):
    hidden = set()
    groups = case.rows("seroprevalence_by_group")
    for row in groups:
        same_assay = [r for r in groups if (r.collection, r.assay) == (row.collection, row.assay)]
        span = min(r.start_date for r in same_assay), max(r.end_date for r in same_assay)
        if (row.start_date, row.end_date) == span and pd.isna(
            row.seen_n_tested + row.seen_n_positive
        ):
            hidden.add((row.collection, row.assay, row.factor, row.level))
    return hidden


def odds_limits(case):
    """With one factor, a ratio and its limits give a level's counts from its reference's."""
    rows, hidden = case.rows("serology_odds_ratios"), _hidden_levels(case)
    references = {row[:3]: row for row in rows if row.is_reference}
    for row in rows:
        if pd.notna(row.seen_upper):
            pair = (row, references[row[:3]])
            for target, other, sign in ((*pair, 1), (*pair[::-1], -1)):
                cases, others = other.n_positive, other.n_tested - other.n_positive
                odds = row.seen_estimate**sign * cases / others
                variance = math.log(row.seen_upper / row.seen_estimate) ** 2 / Z2
                positive = whole((1 + odds) / (variance - 1 / cases - 1 / others), 1e-3)
                is_hidden = target[:4] in hidden or case.few(target.n_tested, target.n_positive)
                if is_hidden and positive == target.n_positive:
                    yield f"the odds of {target[:4]} give {positive} positives"


# Functions with no inverse


def _dependent_rows(case):
    """Each table, with which of its rows rest on a hidden count and have no formula to invert."""
    true = case.true
    app = {(r.date, r.region) for r in case.rows("app_incidence") if _has_hidden(r)}
    for name in (
        "app_incidence",
        "app_incidence_standardised",
        "app_sensitivity",
        "app_prevalence",
    ):
        table = true[name]
        yield (
            table,
            [
                name != "app_incidence" or key in app
                for key in zip(table.date, table.region, strict=True)
            ],
        )
    yield true["reproduction_number"].query("source == 'app'"), None
    yield true["seroprevalence_weighted"][[*LIMITS, "standard_error"]], None
    for name, tested in (("risk_factors", "n_visits"), ("serology_odds_ratios", "n_tested")):
        table = true[name]
        yield table[[*LIMITS]], list(map(case.few, table[tested], table.n_positive))
    curves = true["positivity"].query("region == 'all' and age_group == 'all'")
    for (analysis, outcome), curve in curves.groupby(["analysis", "outcome"]):
        if case.few(curve.n_tested.sum(), curve.n_positive.sum()):
            yield (
                true["positivity"].query(f"analysis == '{analysis}' and outcome == '{outcome}'"),
                None,
            )
    for name, key in (
        ("positivity_by_group", ["analysis", "region", "factor", "level"]),
        ("positivity", ["analysis", "outcome", "region", "age_group"]),
    ):
        chosen = (
            true[name].query("region != 'all' and age_group != 'all'")
            if "age_group" in key
            else true[name]
        )
        for _, group in chosen.groupby(key):
            if case.few(group.n_tested.sum(), group.n_positive.sum()):
                yield group[LIMITS], None
    for name in ("seroprevalence_weighted_by_group", "local_positivity", "local_seroprevalence"):
        yield true[name][LIMITS], None
    yield true["positivity_weighted"].query("method != 'mrp'")[[*LIMITS, "standard_error"]], None
    rare = true["variant_summary"].query("n_sequenced < @case.min_count").variant
    yield true["variant_share"][true["variant_share"].variant.isin(rare)][LIMITS], None
    parameters = true["model_parameters"]
    yield parameters[parameters.fit.isin(true["seroprevalence_weighted"].fit)][LIMITS], None
    measures = case.rows("app_classifier_accuracy")
    if any(r.measure != "auc" and case.few(r.n, round(r.n * r.estimate)) for r in measures):
        yield true["app_classifier_accuracy"].query("measure == 'auc'"), None


def _long_figures(table):
    """Each row's pairs of figures that have too many digits to be rounded ones.

    One figure alone can match by chance, where a count lies at the end of its band.
    """
    values = table.select_dtypes(float).to_numpy()
    with np.errstate(invalid="ignore", divide="ignore"):
        digits = 1e8 * values / 10 ** np.floor(np.log10(values))
        is_long = np.abs(digits - np.round(digits)) > 1e-4
    return {
        pair
        for row, long in zip(values, is_long, strict=True)
        for pair in combinations(sorted(set(row[long].tolist())), 2)
    }


def checked_shares(case):
    """A share with a small denominator gives its two counts."""
    weeks = case.true["observed_weekly"].merge(
        case.published["predictive_checks"].dropna(subset="observed"),
        on=KEYS["observed_weekly"],
        suffixes=("_true", ""),
    )
    for row in weeks.itertuples():
        share = Fraction(row.observed).limit_denominator(10_000)
        if case.few(row.n_tested, row.n_positive) and share.denominator == row.n_tested:
            yield f"predictive_checks gives {share} for {row.week_start}"


def sequence_sums(case):
    """Where every positive is typed, as by gene patterns, the number of sequences is known."""
    true, seen = (tables["variant_summary"].n_sequenced for tables in (case.true, case.published))
    if case.small(rest := true.sum() - seen.sum()):
        yield f"the variants that are left out have {rest} sequences"


def checkable_guesses(case):
    """The seed and code are public, so figures given in full confirm a guess at their counts."""
    secret, allowed = set(), set()
    for table, rows in _dependent_rows(case):
        rows = np.ones(len(table), bool) if rows is None else np.array(rows, bool)
        secret |= _long_figures(table[rows])
        allowed |= _long_figures(table[~rows])
    secret -= allowed
    firsts = [first for first, _ in secret]
    for name, table in case.published.items():
        suspects = table[table.select_dtypes(float).isin(firsts).any(axis=1)]
        for pair in secret & _long_figures(suspects):
            yield f"{name} gives {pair} in full"
    if case.published["fit_diagnostics"].folder.notna().any():
        yield "fit_diagnostics gives a hash of a fit's counts"
    summary = {row.measure: row for row in case.rows("cohort_summary")}
    if "people" in summary and case.small(summary["people"].value):
        typical = summary["visits_per_person_median"].seen_value
        if pd.notna(typical) and round(summary["swabs"].value / typical) == summary["people"].value:
            yield "the swabs over the visits per person are the people"


ATTACKS = (
    *(running_counts, wilson_limits, recovery_steps, weighted_errors, odds_limits, app_sums),
    *(checked_shares, sequence_sums),
    *(swab_sums, serology_sums, checkable_guesses, app_limits, area_limits, serology_limits),
)


def recovered(case):
    """A line for each count that an attack got right, as they are found."""
    return chain.from_iterable(attack(case) for attack in ATTACKS)


def open_study(folder):
    """Its current release, which must have been made from the warehouse as it stands."""
    with duckdb.connect(
        (folder / "published/results.duckdb").resolve(), read_only=True
    ) as connection:
        published = frames(read_results(connection, "main"))
    with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as connection:
        true = read_truth(connection)
    settings = json.loads(published["releases"].sort_values("release").settings.iloc[-1])
    return Case(published, true, settings["publish"]["min_count"])


def main():
    case, total = open_study(Path(sys.argv[1])), 0
    for attack in ATTACKS:
        found = list(attack(case))
        total += len(found)
        print(f"{attack.__name__}: {len(found)}", *found[:3], sep="\n    ")
    print(f"{total} hidden counts recovered")
    return int(total > 0)


if __name__ == "__main__":
    sys.exit(main())
