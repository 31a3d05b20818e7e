"""No hidden count can be recovered from a release, and one can once any rule is taken away."""

import shutil
from dataclasses import replace

import duckdb
import pytest

from episurvey.publish import ledger
from episurvey.publish.disclosure import SOURCES, control
from episurvey.publish.release import publish
from episurvey.settings import load_settings
from episurvey.study import Study
from tests.support import attacker
from tests.support.attacker import LIMITS, Case, frames, read_results, read_truth, recovered
from tests.support.small_studies import random_study, tiniest_study

RULES = [rule for source in SOURCES for rule in source.counts + source.figures]


def read(folder):
    with duckdb.connect(folder / "warehouse.duckdb", read_only=True) as connection:
        return read_results(connection), read_truth(connection)


def controlled(study, min_count=5, sources=SOURCES):
    tables, true = study
    return Case(frames(control(tables, min_count, sources)), true, min_count)


def leaks(studies, sources=SOURCES):
    return any(any(recovered(controlled(study, 5, sources))) for study in studies)


@pytest.fixture(scope="module")
def folders(build):
    made = []
    for settings, inputs in (tiniest_study(), random_study(1), random_study(2)):
        study = build(settings, ["release_contents"], **inputs)
        study.connection.close()
        made.append(study.folder)
    return made


@pytest.fixture(scope="module")
def studies(folders):
    return [read(folder) for folder in folders]


@pytest.fixture(scope="module")
def built(demo):
    return controlled(read(demo))


def test_nothing_is_recovered_from_the_built_study(built):
    assert list(recovered(built)) == []


@pytest.mark.parametrize("min_count", [3, 5, 10])
def test_nothing_is_recovered_from_small_studies(studies, min_count):
    assert [line for study in studies for line in recovered(controlled(study, min_count))] == []


@pytest.mark.parametrize("number", [0, 1])
def test_nothing_is_recovered_from_the_files_of_a_release(folders, demo, number):
    study = Study(folders[number])
    (study.scratch / "target").mkdir(parents=True, exist_ok=True)
    shutil.copy(Study(demo).scratch / "target" / "manifest.json", study.scratch / "target")
    publish(study, load_settings(study.settings_file), {})
    assert list(recovered(attacker.open_study(study.folder))) == []
    text = (study.published / "report.html").read_text().split("<script")[0]
    assert "nan" not in text.lower().replace("%", " ").split()


@pytest.mark.parametrize("rule", RULES, ids=lambda r: f"{r.__module__.split('.')[1]}.{r.__name__}")
def test_every_rule_is_needed(studies, rule):
    without = [
        replace(
            source,
            counts=[other for other in source.counts if other is not rule],
            figures=[other for other in source.figures if other is not rule],
        )
        for source in SOURCES
    ]
    assert leaks(studies, without)


@pytest.mark.parametrize(
    "table",
    [name for source in SOURCES for name, columns in source.columns.items() if columns.withheld],
)
def test_every_withheld_column_is_needed(studies, table):
    def freed(source):
        if (columns := source.columns.get(table)) is None:
            return source
        columns = replace(columns, free=f"{columns.free} {columns.withheld}", withheld="")
        return replace(source, columns={**source.columns, table: columns})

    # The tiniest study's curve has no rows, unless the minimum is below its three positives.
    cases = (controlled(study, 3, list(map(freed, SOURCES))) for study in studies)
    assert any(any(recovered(case)) for case in cases)


@pytest.mark.parametrize(
    ("owner", "name", "instead"),
    [
        (ledger, "cells_to_hide", lambda counts, sensitive, *_: set(sensitive)),
        (ledger.Ledger, "within", lambda *_: None),
    ],
    ids=["further cells", "sums across tables"],
)
def test_hiding_the_small_counts_alone_is_not_enough(studies, monkeypatch, owner, name, instead):
    monkeypatch.setattr(owner, name, instead)
    assert leaks(studies)


@pytest.mark.parametrize(
    ("table", "columns", "attack"),
    [
        ("observed_weekly", ["lower", "upper"], attacker.wilson_limits),
        ("app_classifier_accuracy", LIMITS, attacker.wilson_limits),
        ("app_incidence", LIMITS, attacker.app_limits),
        ("app_prevalence", LIMITS, attacker.app_limits),
        ("app_hotspots", ["cases_per_100k", "upper"], attacker.area_limits),
        ("app_recovery", ["recovered_share"], attacker.recovery_steps),
        ("seroprevalence", ["observed_lower", "observed_upper"], attacker.serology_limits),
        ("seroprevalence", ["estimate"], attacker.serology_limits),
        ("assay_accuracy", LIMITS, attacker.serology_limits),
        ("seroprevalence_weighted", ["estimate", "standard_error"], attacker.weighted_errors),
        ("serology_odds_ratios", LIMITS, attacker.odds_limits),
        ("cohort_summary", ["value"], attacker.swab_sums),
    ],
)
def test_each_formula_gives_a_count_if_its_figures_are_exact(studies, table, columns, attack):
    def with_exact_figures(study):
        case = controlled(study)
        case.published[table][columns] = case.true[table][columns]
        return case

    assert any(any(attack(with_exact_figures(study))) for study in studies[1:])


def test_the_apps_estimates_stay_where_its_counts_are_not_small(studies, built):
    for case in (built, *map(controlled, studies[1:])):
        true, seen = (tables["app_incidence"] for tables in (case.true, case.published))
        counts = true[["n_active", "n_newly_sick", "n_positive"]].assign(
            negative=true.n_tested - true.n_positive
        )
        fewest = counts.min(axis=1)
        assert seen.estimate[fewest >= 5].notna().all()
        assert seen.estimate[counts.isin([1, 2, 3, 4]).any(axis=1)].isna().all()
        assert not (seen.lower > true.lower * (1 + 1e-9)).any()
        assert not (seen.upper < true.upper * (1 - 1e-9)).any()
        # Each of three counts moves by at most half a band.
        error = (seen.estimate / true.estimate - 1).abs()[fewest >= 10]
        assert len(error) and (error < 3 * 2.5 / fewest[fewest >= 10]).all()
        assert case.published["app_prevalence"].estimate.count() == (
            case.true["app_prevalence"].estimate.count()
        )


def test_rounded_estimates_stay_inside_the_exact_intervals(built):
    for name, estimate in (
        ("seroprevalence_weighted", "estimate"),
        ("app_incidence_standardised", "estimate"),
        ("app_hotspots", "cases_per_100k"),
    ):
        true, seen = built.true[name], built.published[name]
        given = seen[estimate].notna()
        assert given.any()
        assert seen[estimate].between(true.lower, true.upper)[given].all(), name
        assert true[estimate].between(seen.lower, seen.upper)[given].all(), name
