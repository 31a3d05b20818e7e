"""Disclosure rules for the symptom app.

Its trailing windows overlap, so the exact figures of consecutive days would give daily counts.
Wherever a window's counts are not published, its incidence is worked out again from their bands,
and the other tables are built on that.
"""

import math
from collections import defaultdict
from datetime import date, timedelta

from episurvey.publish.coarsen import LOG, Z, band, blur, decimal_step, nearest
from episurvey.publish.draft import LIMITS, Columns, Draft, Rules, hide, rows_used
from episurvey.publish.ledger import Row, cell

_COUNTS = ("n_active", "n_newly_sick", "n_tested", "n_positive")
_WITH_CASES = (*LIMITS, "cases")
_FEWEST_REGIONS = 4  # with fewer, their bands and their exact total can fix one of them
_FEWEST_FOR_R = 10  # positives; a row of R says that its window has so many
_COARSEST_RATIO = 0.2
_RECOVERY_DAYS = 30

_Key = tuple[date, str]


def _key(row: Row) -> _Key:
    return row["date"], row["region"]


def _window_days(draft: Draft) -> int:
    return int(draft.rows("study")[0]["app_window_days"])


def _by_key(rows: list[Row]) -> dict[_Key, Row]:
    return {_key(row): row for row in rows}


def _parts(row: Row) -> tuple[int, int, int, int]:
    """Observed time, the newly sick, positives and negatives."""
    active, sick, tested, positive = (row[name] for name in _COUNTS)
    return active, sick, positive, tested - positive


def window_counts(draft: Draft) -> None:
    """Counts are given for windows that do not overlap, and by region where none is small."""
    ledger, days = draft.ledger, defaultdict(list)
    for row in draft.rows("app_incidence"):
        days[row["date"]].append(row)
    last, national = max(days, default=date.min), []
    for day, rows in days.items():
        regions = [row for row in rows if row["region"] != "all"]
        if (last - day).days % _window_days(draft):
            for row in rows:
                hide(row, _COUNTS)
            continue
        national.append(cell(("app", "n_tested", day)))
        for columns in (("n_active",), ("n_newly_sick",), ("n_tested", "n_positive")):
            is_thin = any(ledger.revealing(row[columns[0]], row[columns[-1]]) for row in rows)
            for measure, column in zip((ledger.tested, ledger.positive), columns, strict=False):
                are_many = sum(row[column] > 0 for row in regions) >= _FEWEST_REGIONS
                for row in rows:
                    at = cell(("app", columns[0], day), region=row["region"])
                    measure.add(at, row[column], row, column)
                    if is_thin and row[column] and (at.levels or not are_many):
                        measure.withheld.add(at)
    ledger.within(rows_used("app_tests"), *national)


def classifier(draft: Draft) -> None:
    """A share and its limits give both counts, and the AUC's give the two groups' sizes."""
    ledger = draft.ledger
    rows = {row["measure"]: row for row in draft.rows("app_classifier_accuracy")}
    for measure, row in rows.items():
        at = cell("classifier", measure="all" if measure == "auc" else measure)
        ledger.tested.add(at, row["n"], row, "n", *LIMITS)
        if measure != "auc":
            right = round(row["estimate"] * row["n"])
            ledger.tested.add(at, row["n"], rows["auc"], *LIMITS)
            # These are of different kinds, so they have no total.
            if ledger.revealing(row["n"], right):
                hide(row, LIMITS)
                hide(rows["auc"], LIMITS)
    ledger.within(rows_used("app_tests"), cell("classifier"))


def _wilson(positive: int, negative: int, side: int) -> float:
    """The lower (`side` -1) or upper (1) Wilson limit of the share positive."""
    if (negative if side > 0 else positive) == 0:
        return float(side > 0)
    tested = positive + negative
    half_width = Z * math.sqrt(positive * negative / tested + Z * Z / 4)
    return (positive + Z * Z / 2 + side * half_width) / (tested + Z * Z)


def _from_bands(row: Row, exact: Row, min_count: int) -> Row:
    """The estimate is from the bands' middles, and the limits hold for any counts in them."""
    if all(row[name] is not None for name in _COUNTS) or not exact["upper"]:
        return {name: exact[name] for name in _WITH_CASES}
    counts = _parts(exact)
    active, sick, positive, negative = (band(count, min_count) for count in counts)
    # What the counts do not account for: the share of infections with symptoms.
    factor = exact["upper"] / (counts[1] / counts[0] * _wilson(*counts[2:], 1))
    factor = float(f"{factor:.10g}")
    share = positive.middle / (positive.middle + negative.middle)
    estimate = factor * sick.middle / active.middle * share
    return {
        "estimate": estimate,
        "lower": factor * sick.low / active.high * _wilson(positive.low, negative.high, -1),
        "upper": factor * sick.high / active.low * _wilson(positive.high, negative.low, 1),
        "cases": _cases(estimate, exact),
    }


def _cases(estimate: float | None, exact: Row) -> float | None:
    if estimate is None:
        return None
    return estimate * float(f"{exact['cases'] / exact['estimate']:.12g}") if estimate else 0.0


def incidence(draft: Draft) -> None:
    for row, exact in draft.pairs("app_incidence"):
        if draft.ledger.small(*_parts(exact)):
            hide(row, _WITH_CASES)
        else:
            row.update(_from_bands(row, exact, draft.min_count))


def recovery(draft: Draft) -> None:
    """A Kaplan-Meier step is one day's recoveries over those at risk, so the curve is rounded."""
    rows = draft.rows("app_recovery")
    cases = rows[0]["n_at_risk"] if rows else 0
    for row in rows:
        if row["day"] > 0 or draft.ledger.small(cases):
            row["n_at_risk"] = None
        if row["method"] == "kaplan_meier":
            step = decimal_step(draft.min_count / cases)
            share = round(nearest(row["recovered_share"], step), 10)
            row["recovered_share"] = share if step < 1 else None


def prevalence(draft: Draft) -> None:
    """Sums the banded incidence again, since exact prevalence could be unwound into counts."""
    daily = {
        _key(row): _from_bands(row, exact, draft.min_count)
        for row, exact in draft.pairs("app_incidence")
    }
    recovered = [row["recovered_share"] for row in draft.rows("app_recovery")[:_RECOVERY_DAYS]]
    for row, exact in draft.pairs("app_prevalence"):
        if exact["estimate"] is None or None in recovered:
            hide(row, _WITH_CASES)
            continue
        earlier = [
            daily[row["date"] - timedelta(day), row["region"]] for day in range(len(recovered))
        ]
        for name in LIMITS:
            row[name] = sum(
                rates[name] * (1 - gone) for rates, gone in zip(earlier, recovered, strict=True)
            )
        row["cases"] = _cases(row["estimate"], exact)


def sensitivity(draft: Draft) -> None:
    """Scales the published figures by a rounded ratio.

    The sensitivity analysis leaves out a few users, whom an exact ratio would count.
    """
    exact = _by_key(draft.exact_rows("app_incidence"))
    incidences = _by_key(draft.rows("app_incidence"))
    prevalences = _by_key(draft.rows("app_prevalence"))
    for row in draft.rows("app_sensitivity"):
        fewest = band(min(_parts(exact[_key(row)])[1:3]), draft.min_count).low
        step = decimal_step(draft.min_count / fewest) if fewest else math.inf
        for name, whole in (("incidence", incidences), ("prevalence", prevalences)):
            ratio, published = row[f"{name}_ratio"], whole[_key(row)]
            is_given = step <= _COARSEST_RATIO and None not in (ratio, published["estimate"])
            ratio = row[f"{name}_ratio"] = round(nearest(ratio, step), 10) if is_given else None
            for column, figure in zip(
                (name, f"{name}_lower", f"{name}_upper"), LIMITS, strict=True
            ):
                if column in row:
                    row[column] = ratio * published[figure] if is_given else None


def standardised(draft: Draft) -> None:
    crude = _by_key(draft.exact_rows("app_incidence"))
    for row, exact in draft.pairs("app_incidence_standardised"):
        if draft.ledger.small(*_parts(crude[_key(row)])):
            hide(row, LIMITS)
        blur(row, LOG, draft.min_count)
        row["cases"] = _cases(row["estimate"], exact)


def _area_multiple(row: Row, region: Row, min_count: int) -> Row:
    """An area's rate over its region's, blurred since the limits would reveal its cases."""
    if not row["cases_per_100k"]:
        return dict.fromkeys(
            LIMITS, math.exp(nearest(math.log(row["upper"] / region["upper"] / 1e5), 0.5))
        )
    multiple = row["cases_per_100k"] / region["estimate"] / 1e5
    area_width, region_width = (
        math.log(upper / estimate)
        for upper, estimate in (
            (row["upper"], row["cases_per_100k"]),
            (region["upper"], region["estimate"]),
        )
    )
    error_factor = math.exp(math.sqrt(max(area_width**2 - region_width**2, 1e-12)))
    ratio = {
        "estimate": multiple,
        "lower": multiple / error_factor,
        "upper": multiple * error_factor,
    }
    blur(ratio, LOG, min_count)
    return ratio


def hotspots(draft: Draft) -> None:
    """Each area's rate is its blurred multiple of its region's published rate."""
    regions = {_key(row): (row, exact) for row, exact in draft.pairs("app_incidence")}
    days = defaultdict(list)
    for row in draft.rows("app_hotspots"):
        region, exact = regions[_key(row)]
        if region["estimate"] is None or row["upper"] is None:
            hide(row, ("cases_per_100k", "lower", "upper", "rank"))
            continue
        days[row["date"]].append(row)
        if not row["upper"]:
            continue
        multiple = _area_multiple(row, exact, draft.min_count)
        row["cases_per_100k"] = round(1e5 * multiple["estimate"] * region["estimate"], 6)
        for limit, sign in (("lower", -1), ("upper", 1)):
            rate = region[limit]
            if region["estimate"]:
                widths = (math.log(part[limit] / part["estimate"]) for part in (region, multiple))
                rate = region["estimate"] * math.exp(sign * math.hypot(*widths))
            row[limit] = round(1e5 * multiple["estimate"] * rate, 6)
    for rows in days.values():
        ranks: dict[float, int] = {}
        for place, row in enumerate(sorted(rows, key=lambda r: -r["cases_per_100k"]), start=1):
            row["rank"] = ranks.setdefault(row["cases_per_100k"], place)


def reproduction(draft: Draft) -> None:
    windows = _by_key(draft.exact_rows("app_incidence"))
    for row in draft.rows("reproduction_number"):
        if row["source"] == "app":
            parts = _parts(
                windows[row["date"] + timedelta(_window_days(draft) // 2), row["region"]]
            )
            if draft.ledger.small(*parts) or band(parts[2], draft.min_count).low < _FEWEST_FOR_R:
                hide(row, LIMITS)
            blur(row, LOG, draft.min_count)
    draft.drop("reproduction_number", lambda r: r["source"] == "app" and r["estimate"] is None)


def comparison(draft: Draft) -> None:
    """`source_comparison` repeats two tables, so it repeats them as they are published."""
    published = {name: _by_key(draft.rows(f"app_{name}")) for name in ("incidence", "prevalence")}
    for row in draft.rows("source_comparison"):
        if row["source"] == "app":
            row.update({name: published[row["comparison"]][_key(row)][name] for name in LIMITS})
    draft.drop("source_comparison", lambda row: row["estimate"] is None)


_RATES = "estimate lower upper cases"
RULES = Rules(
    columns={
        "app_incidence": Columns(ruled=f"n_active n_newly_sick n_tested n_positive {_RATES}"),
        "app_incidence_standardised": Columns(ruled=_RATES),
        "app_prevalence": Columns(ruled=_RATES),
        "app_sensitivity": Columns(
            ruled="incidence incidence_ratio "
            "prevalence prevalence_lower prevalence_upper prevalence_ratio"
        ),
        "app_recovery": Columns(free="day", ruled="recovered_share n_at_risk"),
        "app_hotspots": Columns(ruled="cases_per_100k lower upper rank"),
        "app_classifier_accuracy": Columns(free="published", ruled="n estimate lower upper"),
    },
    counts=[window_counts, classifier],
    figures=[
        *(incidence, recovery, prevalence, sensitivity, standardised, hotspots),
        *(reproduction, comparison),
    ],
)
