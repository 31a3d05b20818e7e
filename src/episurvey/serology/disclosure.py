"""Disclosure rules for serology."""

from collections import defaultdict
from datetime import date, timedelta
from operator import itemgetter

from episurvey.publish import local
from episurvey.publish.coarsen import LOGIT, blur
from episurvey.publish.draft import LIMITS, Columns, Draft, Rules, hide, rows_used
from episurvey.publish.ledger import Row, cell
from episurvey.publish.suppress import Cell
from episurvey.publish.weighted import FIGURES, coarsen_weighted

_FIGURES = ("observed", "observed_lower", "observed_upper", *LIMITS, "note")
_FACTORS = ("region", "age_group", "sex")
_Span = tuple[date, date]


def _series(row: Row) -> tuple[str, str]:
    return row["collection"], row["assay"]


def _span(row: Row) -> _Span:
    return row["start_date"], row["end_date"]


def _periods(draft: Draft) -> dict[tuple[str, str], set[_Span]]:
    periods = defaultdict(set)
    for row in draft.rows("seroprevalence") + draft.rows("seroprevalence_by_group"):
        periods[_series(row)].add(_span(row))
    return periods


def _cell(row: Row, periods: set[_Span], **level: str) -> Cell:
    """The span from a series' first day to its last is the margin over its periods."""
    whole = min(start for start, _ in periods), max(end for _, end in periods)
    return cell(_series(row), span="all" if _span(row) == whole else _span(row), **level)


def sample_counts(draft: Draft) -> None:
    """Observed and adjusted prevalence are functions of one row's counts, and go with them."""
    ledger, periods = draft.ledger, _periods(draft)
    for row in draft.rows("seroprevalence_by_group"):
        at = _cell(row, periods[_series(row)], **{row["factor"]: row["level"]})
        ledger.add(at, row, *_FIGURES)
    reported_periods = defaultdict(set)
    for row in draft.rows("seroprevalence"):
        reported_periods[_series(row)].add(_span(row))
    for row in draft.rows("seroprevalence"):
        # Among several periods, one that spans them all is still only a part.
        span = _span(row) if len(reported_periods[_series(row)]) > 1 else "all"
        ledger.add(cell(_series(row), span=span, region=row["region"]), row, *_FIGURES)
    # The samples used, less those of the other series, would give a small series' size.
    sizes: dict[object, int] = defaultdict(int)
    for row in draft.rows("seroprevalence"):
        sizes[_series(row)] += row["n_tested"] * (row["region"] == "all")
    used = rows_used("serology_samples")
    if ledger.small(*sizes.values()) and used in ledger.tested.counts:
        ledger.tested.withheld.add(used)


def odds_ratios(draft: Draft) -> None:
    """With one factor, a ratio and its limits give the four counts of a level and its reference."""

    def is_hidden(row: Row) -> bool:
        return draft.ledger.revealing(row["n_tested"], row["n_positive"]) or draft.ledger.is_hidden(
            cell(_series(row), **{row["factor"]: row["level"]})
        )

    rows = draft.rows("serology_odds_ratios")
    factors = {(_series(r), r["factor"]) for r in rows if r["is_reference"] and is_hidden(r)}
    for row in rows:
        if not row["is_reference"] and (is_hidden(row) or (_series(row), row["factor"]) in factors):
            hide(row, LIMITS)
            row["note"] = "hidden, since it would reveal a small count"


def weighted_estimates(draft: Draft) -> None:
    """Coarsens design-based estimates, whose exact digits would reveal their cells' counts.

    Those of overlapping windows would also reveal the counts between them.
    """
    periods = _periods(draft)
    for row in draft.rows("seroprevalence_weighted"):
        if row["method"] == "mrp":
            continue
        at = _cell(row, periods[_series(row)], **{factor: row[factor] for factor in _FACTORS})
        coarsen_weighted(draft, row, is_hidden=draft.ledger.is_hidden(at))


def modelled_estimates(draft: Draft) -> None:
    """Blurs MRP estimates: with few cells, refitting guessed counts could reveal the true ones."""
    rows = [row for row in draft.rows("seroprevalence_weighted") if row["method"] == "mrp"]
    thin = {
        row["fit"]
        for row in rows
        if all(row[factor] == "all" for factor in _FACTORS)
        and draft.ledger.revealing(row["n_tested"], row["n_positive"])
    }
    fits = {row["fit"] for row in rows}
    draft.drop("model_parameters", lambda row: row["fit"] in fits)
    for row in rows + draft.rows("seroprevalence_weighted_by_group"):
        if row["fit"] in thin:
            hide(row, LIMITS)
        blur(row, LOGIT, draft.min_count)


def panels(draft: Draft) -> None:
    """A small panel is hidden with those beside it, since the pooled row sums some of them."""
    groups = defaultdict(list)
    for row in draft.rows("assay_accuracy"):
        if row["n"] is not None:
            groups[row["assay"], row["measure"]].append(row)
    thin = set()
    for (assay, _), rows in groups.items():
        parts = [row["n"] for row in rows if row["since_onset"] != "all"]
        pooled = sum(row["n"] for row in rows) - sum(parts)
        if draft.ledger.small(pooled):
            thin.add(assay)
        if draft.ledger.small(*parts, pooled, abs(pooled - sum(parts))):
            for row in rows:
                if row["since_onset"] != "all" or draft.ledger.small(pooled):
                    hide(row, ("n", *LIMITS))
    # Adjusted estimates are functions of the pooled panels.
    for table in (name for name in RULES.columns if name.startswith("seroprevalence")):
        for row in draft.rows(table):
            if row["assay"] in thin and row.get("method", "mrp") in ("mrp", "design_adjusted"):
                hide(row, (*LIMITS, "note"))


def local_areas(draft: Draft) -> None:
    wholes = (
        row
        for row in draft.rows("seroprevalence_weighted")
        if row["method"] == "mrp" and row["age_group"] == row["sex"] == "all"
    )
    window = itemgetter("collection", "assay", "start_date", "end_date")
    local.coarsen_areas(draft.rows("local_seroprevalence"), wholes, window, draft.min_count)


def comparison(draft: Draft) -> None:
    """`source_comparison` repeats the modelled estimates, so it repeats the published ones."""
    published = defaultdict(list)
    for row, exact in draft.pairs("seroprevalence_weighted"):
        if row["method"] == "mrp" and row["age_group"] == row["sex"] == "all":
            middle = row["start_date"] + timedelta((row["end_date"] - row["start_date"]).days // 2)
            source = "serology: {}, {}".format(*_series(row))
            published[source, middle, row["region"], exact["estimate"]].append(row)
    for row, exact in draft.pairs("seroprevalence_trend"):
        source = "serology: {}, {}, allowing for waning".format(*_series(row))
        published[source, row["date"], row["region"], exact["estimate"]].append(row)
    for row in draft.rows("source_comparison"):
        if row["source"].startswith("serology"):
            matches = published[row["source"], row["date"], row["region"], row["estimate"]]
            row.update({name: matches[0][name] if matches else None for name in LIMITS})
    draft.drop("source_comparison", lambda row: row["estimate"] is None)


_PREVALENCE = Columns(
    ruled="n_tested n_positive observed observed_lower observed_upper estimate lower upper"
)
RULES = Rules(
    columns={
        "seroprevalence": _PREVALENCE,
        "seroprevalence_by_group": _PREVALENCE,
        # These two leave out samples that lack a factor, who could be counted by subtraction.
        "seroprevalence_weighted": Columns(
            free="n_empty_cells population_covered",
            ruled=" ".join(FIGURES),
            withheld="n_tested n_positive",
        ),
        "seroprevalence_weighted_by_group": Columns(ruled="estimate lower upper"),
        "local_seroprevalence": local.COLUMNS,
        "serology_odds_ratios": Columns(
            ruled="estimate lower upper", withheld="n_tested n_positive observed"
        ),
        # These pool many unpublished cells, and are not fitted to few positives or negatives.
        "seroprevalence_trend": Columns(free="estimate lower upper"),
        "seroprevalence_by_age": Columns(free="estimate lower upper age"),
        "force_of_infection": Columns(free="estimate lower upper year age elpd_difference"),
        "assay_mixture": Columns(free="estimate lower upper"),
        "assay_histogram": Columns(free="bin_start bin_end density cut_off"),
        "assay_accuracy": Columns(ruled="n estimate lower upper"),
    },
    counts=[sample_counts],
    figures=[odds_ratios, weighted_estimates, modelled_estimates, panels, local_areas, comparison],
)
