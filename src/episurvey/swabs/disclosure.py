"""Disclosure rules for the swab survey.

A group is "thin" if its swabs, positives or negatives are few enough to be disclosive.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable
from itertools import combinations
from operator import itemgetter

from episurvey.publish import local
from episurvey.publish.draft import LIMITS, Columns, Draft, Rules, hide, rows_used
from episurvey.publish.ledger import Row, cell
from episurvey.publish.suppress import Cell
from episurvey.publish.weighted import FIGURES, coarsen_weighted

_SWABS = cell("swabs")
_SERIES = ["analysis", "outcome", "region", "age_group"]
_UNITS = ("people", "households")
_CLUSTERED = ("lower_clustered", "upper_clustered")


def _summary(draft: Draft) -> dict[str, Row]:
    return {row["measure"]: row for row in draft.rows("cohort_summary")}


def _pathogens(draft: Draft) -> dict[str | None, tuple[int, int]]:
    """Each pathogen's numbers of swabs and of positives."""
    totals: dict[str | None, tuple[int, int]] = {}
    for row in draft.exact_rows("observed_weekly"):
        if row["region"] == row["age_group"] == "all":
            tested, positive = totals.get(row["pathogen"], (0, 0))
            totals[row["pathogen"]] = tested + row["n_tested"], positive + row["n_positive"]
    return totals


def _scopes(draft: Draft) -> dict[str | None, Hashable]:
    """Each pathogen's scope in the ledger.

    The cohort's tables count the first pathogen's swabs, so it shares their scope, `swabs`. It is
    known by having their totals.
    """
    summary = {row["measure"]: row["value"] for row in draft.exact_rows("cohort_summary")}
    cohort = summary.get("swabs"), summary.get("positive_swabs")
    totals = _pathogens(draft)
    first = {min(totals, key=lambda pathogen: totals[pathogen] != cohort)} if totals else set()
    return {pathogen: "swabs" if pathogen in first else ("swabs", pathogen) for pathogen in totals}


def totals(draft: Draft) -> None:
    ledger, summary = draft.ledger, _summary(draft)
    for unit in ("swabs", *_UNITS):
        for measure, name in ((ledger.tested, unit), (ledger.positive, f"positive_{unit}")):
            if name in summary:
                measure.add(cell(unit), summary[name]["value"], summary[name], "value")
    if len(_pathogens(draft)) < 2:
        ledger.within(_SWABS, rows_used("visits"))
    else:
        for scope in _scopes(draft).values():
            ledger.within(rows_used("visits"), cell(scope))
    # With one visit each, or one person each, two of these count the same things.
    for outer, inner in combinations([unit for unit in ("swabs", *_UNITS) if unit in summary], 2):
        if summary[outer]["value"] == summary[inner]["value"]:
            ledger.within(cell(outer), cell(inner))


def weekly_counts(draft: Draft) -> None:
    scopes = _scopes(draft)
    for row in draft.rows("observed_weekly"):
        levels = {name: row[name] for name in ("week_start", "region", "age_group")}
        at = cell(scopes[row["pathogen"]], **levels)
        draft.ledger.add(at, row, "observed", "lower", "upper")


def sample_shares(draft: Draft) -> None:
    """Enters shares as counts: each is a count over the total, and a few reveal the total too."""
    for row in draft.rows("representativeness"):
        total = _summary(draft)["swabs"]["value"]
        at = cell("swabs", **{factor: row[factor] for factor in ("region", "age_group", "sex")})
        draft.ledger.tested.add(at, round(row["sample_share"] * total), row, "sample_share")
        draft.ledger.tested.add(_SWABS, total, row, "sample_share")


def characteristics(draft: Draft) -> None:
    for row in draft.rows("cohort_characteristics"):
        draft.ledger.add(cell("swabs", **{row["factor"]: row["level"]}), row, tested="n_visits")


def missing_answers(draft: Draft) -> None:
    """`missing_X` is the level `missing` of X. The visits neither missing nor imputed answered."""
    answers: dict[str, list[Cell]] = defaultdict(list)
    for name, row in _summary(draft).items():
        kind, _, factor = name.partition("_")
        if kind in ("missing", "imputed"):
            at = cell("swabs", **{factor: kind}) if kind == "missing" else cell(name)
            draft.ledger.tested.add(at, row["value"], row, "value")
            answers[factor].append(at)
    for cells in answers.values():
        if len(cells) > 1:
            draft.ledger.within(_SWABS, *cells)


def risk_counts(draft: Draft) -> None:
    """Each model has those of the cohort's visits that give its covariates, so they nest."""
    ledger, rows = draft.ledger, draft.rows("risk_factors")
    tested: Counter[tuple[str, str]] = Counter()
    positive: Counter[tuple[str, str]] = Counter()
    for row in rows:
        tested[row["model"], row["factor"]] += row["n_visits"]
        positive[row["model"], row["factor"]] += row["n_positive"]
        ledger.add(cell(row["model"], **{row["factor"]: row["level"]}), row, tested="n_visits")
    for model, factor in tested:
        ledger.tested.add(cell(model), tested[model, factor])
        ledger.positive.add(cell(model), positive[model, factor])
    models = sorted(
        {model for model, _ in tested}, key=lambda m: (-ledger.tested.counts[cell(m)], m)
    )
    levels = sorted({(row["factor"], row["level"]) for row in rows})
    for outer, inner in combinations(["swabs", *models], 2):
        for level in [{}, *(dict([pair]) for pair in levels)]:
            ledger.within(cell(outer, **level), cell(inner, **level))


def other_measures(draft: Draft) -> None:
    """Visits per person need enough people, and a measure that has no rule is withheld."""
    has_people = not draft.ledger.is_hidden(cell("people"))
    for name, row in _summary(draft).items():
        is_count = name.removeprefix("positive_") in ("swabs", *_UNITS)
        is_count |= name.startswith(("missing_", "imputed_"))
        if not (is_count or (has_people and name.startswith("visits_per_person"))):
            row["value"] = None


def thin_levels(draft: Draft) -> None:
    """Hides the effects of thin levels, since an interval's width reveals the number of cases.

    A thin reference level hides all of its factor's effects.
    """

    def thin(table: str) -> list[Row]:
        rows = draft.exact_rows(table)
        return [row for row in rows if draft.ledger.revealing(row["n_visits"], row["n_positive"])]

    in_models = thin("risk_factors")
    levels = {(row["model"], row["factor"], row["level"]) for row in in_models}
    factors = {(row["model"], row["factor"]) for row in in_models if row["is_reference"]}
    for row in draft.rows("risk_factors"):
        key = row["model"], row["factor"], row["level"]
        if not row["is_reference"] and (key in levels or key[:2] in factors):
            hide(row, LIMITS + _CLUSTERED)
    if in_cohort := {(row["factor"], row["level"]) for row in thin("cohort_characteristics")}:
        for table in ("symptom_ordinal", "risk_trends"):
            draft.drop(table, lambda row: (row["factor"], row["level"]) in in_cohort)


def thin_groups(draft: Draft) -> None:
    """Drops the curves of thin groups that a study chose, which would reveal their counts."""
    keys = ["analysis", "outcome", "region", "factor", "level"]
    if groups := _thin_series(draft, "positivity_by_group", keys):
        draft.drop("positivity_by_group", lambda row: tuple(map(row.get, keys)) in groups)
    if crossed := {
        series for series in _thin_series(draft, "positivity", _SERIES) if "all" not in series
    }:
        for table in ("positivity", "growth", "forecast"):
            draft.drop(table, lambda row: tuple(map(row.get, _SERIES)) in crossed)
    # No table has the counts behind a level's effect, so only the usual factors' are given.
    draft.drop(
        "model_parameters",
        lambda row: row["level"] != "all" and not _is_usual(row["parameter"]),
    )


def _is_usual(parameter: str) -> bool:
    name = parameter.removesuffix("_effect").removesuffix(":time")
    return name in ("region", "age_group", "sex", "area_slope")


def _thin_series(draft: Draft, table: str, keys: list[str]) -> set[tuple[str, ...]]:
    if table not in draft.exact:
        return set()
    sums = draft.exact[table].group_by(keys).aggregate([("n_tested", "sum"), ("n_positive", "sum")])
    return {
        tuple(map(row.get, keys))
        for row in sums.to_pylist()
        if draft.ledger.revealing(row["n_tested_sum"], row["n_positive_sum"])
    }


def weighted_periods(draft: Draft) -> None:
    """Coarsens design-based rows. Modelled rows repeat the curve: only a thin period's go."""
    rows = draft.rows("positivity_weighted")
    thin = {
        row["start_date"]
        for row in rows
        if row["method"] == "design" and row["region"] == row["age_group"] == row["sex"] == "all"
        if draft.ledger.revealing(row["n_tested"], row["n_positive"])
    }
    for row in rows:
        if row["method"] != "mrp":
            coarsen_weighted(draft, row, is_hidden=False)
        elif row["start_date"] in thin:
            hide(row, LIMITS)


def checked_weeks(draft: Draft) -> None:
    """A check's figures are given only where `observed_weekly` gives the same counts."""
    keys = "week_start", "region", "age_group"
    weekly = draft.rows("observed_weekly")
    shown = {(row["pathogen"], *map(row.get, keys)): row["observed"] for row in weekly}
    named = {row["pathogen"]: row["pathogen"] for row in weekly}
    named["positive"] = next(iter(named), None)
    whole = {
        (row["analysis"], row["outcome"])
        for row in draft.rows("model_comparison")
        if row["outcome"] in named and row["elpd_difference"] is not None
    }
    for row in draft.rows("predictive_checks"):
        seen = shown.get((named.get(row["outcome"]), *map(row.get, keys)))
        is_same = (row["analysis"], row["outcome"]) in whole and row["observed"] == seen
        if not is_same:
            hide(row, ("observed", *LIMITS))


def thin_fits(draft: Draft) -> None:
    """Drops the results of fits to thin data: a curve's mean gives positives over swabs."""
    series = _thin_series(draft, "positivity", _SERIES)
    thin = {(analysis, outcome) for analysis, outcome, *rest in series if rest == ["all", "all"]}
    if thin:
        _drop_curves(draft, thin)
    models = {
        model
        for model in {row["model"] for row in draft.rows("risk_factors")}
        if _is_thin(draft, cell(model))
    }
    for table in ("risk_parameters", "risk_age_smooth"):
        draft.drop(table, lambda row: row["model"] in models)
    if _is_thin(draft, _SWABS):
        for table in ("age_surface", "risk_trends", "symptom_ordinal"):
            draft.drop(table, lambda _: True)


def _is_thin(draft: Draft, at: Cell) -> bool:
    ledger = draft.ledger
    return ledger.revealing(ledger.tested.counts.get(at, 0), ledger.positive.counts.get(at, 0))


def _drop_curves(draft: Draft, thin: set[tuple[str, str]]) -> None:
    """Drops these pairs of analysis and outcome from every table that derives from them."""
    analyses = {analysis for analysis, _ in thin}
    lost = {
        row["pathogen"]
        for row in draft.rows("headline")
        if thin & {(row["analysis"], outcome) for outcome in (row["pathogen"], "positive")}
    }
    curves = ["positivity", "growth", "positivity_by_group", "forecast", "exceedance"]
    for table in (*curves, "predictive_checks", "model_comparison", "backtest"):
        draft.drop(table, lambda row: (row["analysis"], row["outcome"]) in thin)
    fits = analyses | {": ".join(pair) for pair in thin}
    draft.drop("model_parameters", lambda row: row["fit"] in fits)
    for table in ("specificity_floor", "sensitivity"):
        draft.drop(table, lambda row: bool(analyses & {row["analysis"], row.get("baseline")}))
    draft.drop("symptom_share", lambda _: "symptoms" in analyses)
    for table in ("headline", "incidence", "planning", "variant_positivity"):
        draft.drop(table, lambda row: row["pathogen"] in lost)
    draft.drop(
        "reproduction_number", lambda row: row["source"] == "swabs" and row["pathogen"] in lost
    )
    targets = {f"{pathogen} positivity" for pathogen in lost} | ({"positivity"} if lost else set())
    draft.drop("forecast_hub", lambda row: row["target"] in targets)
    if "swabs" in map(_scopes(draft).get, lost):
        draft.drop("source_comparison", lambda row: row["source"] == "swabs")


def thin_variants(draft: Draft) -> None:
    """A curve of a few sequences would tell their number and dates."""
    key = itemgetter("pathogen", "variant")
    rows = draft.exact_rows("variant_summary")
    if thin := {key(row) for row in rows if draft.ledger.small(row["n_sequenced"])}:
        for table in (
            "variant_summary",
            "variant_share",
            "variant_positivity",
            "variant_advantage",
        ):
            draft.drop(
                table,
                lambda row: key(row) in thin or (row["pathogen"], row.get("reference")) in thin,
            )


def local_areas(draft: Draft) -> None:
    if rows := draft.rows("local_positivity"):
        wholes = (row for row in draft.rows("positivity") if row["age_group"] == "all")
        local.coarsen_areas(
            rows, wholes, itemgetter("analysis", "outcome", "date"), draft.min_count
        )


_FITTED = "estimate lower upper"
RULES = Rules(
    columns={
        "cohort_summary": Columns(ruled="value"),
        "cohort_characteristics": Columns(ruled="n_visits n_positive"),
        "observed_weekly": Columns(ruled="n_tested n_positive observed lower upper"),
        "representativeness": Columns(free="population_share", ruled="sample_share"),
        "risk_factors": Columns(
            ruled=f"n_visits n_positive {_FITTED} lower_clustered upper_clustered"
        ),
        # These are sampled from models that pool many unpublished cells.
        "positivity": Columns(free=f"{_FITTED} population", withheld="n_tested n_positive"),
        "positivity_by_group": Columns(
            free=f"{_FITTED} population", withheld="n_tested n_positive"
        ),
        "positivity_weighted": Columns(ruled=" ".join(FIGURES), withheld="n_tested n_positive"),
        "local_positivity": local.COLUMNS,
        "predictive_checks": Columns(ruled=f"observed {_FITTED}"),
        "model_comparison": Columns(free="elpd elpd_difference standard_error n_unreliable"),
        "growth": Columns(
            free=f"{_FITTED} doubling_days probability_increasing "
            "force_estimate force_lower force_upper"
        ),
        "headline": Columns(
            free=f"{_FITTED} people people_lower people_upper one_in probability_increasing"
        ),
        "forecast": Columns(free=f"{_FITTED} horizon_days lower_50 upper_50"),
        "forecast_hub": Columns(free="horizon output_type_id value"),
        "exceedance": Columns(free="threshold probability"),
        "backtest": Columns(free=f"{_FITTED} horizon_days settled"),
        "backtest_scores": Columns(
            free="horizon_days n_forecasts coverage interval_score baseline_interval_score"
        ),
        "variant_share": Columns(free=_FITTED),
        "variant_advantage": Columns(free=f"{_FITTED} relative_r"),
        "variant_positivity": Columns(free=f"{_FITTED} growth growth_lower growth_upper"),
        "variant_summary": Columns(free="share probability_increasing", withheld="n_sequenced"),
        "planning": Columns(free="target swabs_per_week"),
        "incidence": Columns(free=f"{_FITTED} infections"),
        "age_surface": Columns(free=f"{_FITTED} age"),
        "risk_age_smooth": Columns(free=f"{_FITTED} age"),
        "risk_parameters": Columns(free=_FITTED),
        "risk_trends": Columns(free=_FITTED),
        "symptom_ordinal": Columns(free=f"{_FITTED} lower_clustered upper_clustered"),
        "symptom_share": Columns(free=_FITTED),
        "specificity_floor": Columns(free=_FITTED),
        "sensitivity": Columns(
            free="n_days mean_difference max_difference median_ratio width_ratio share_inside"
        ),
        "margin_of_error": Columns(
            free="sample_size prevalence margin design_effect margin_clustered"
        ),
    },
    counts=[totals, weekly_counts, sample_shares, characteristics, missing_answers, risk_counts],
    figures=[
        other_measures,
        thin_levels,
        thin_groups,
        weighted_periods,
        checked_weeks,
        thin_fits,
        thin_variants,
        local_areas,
    ],
)
