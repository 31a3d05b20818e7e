"""Bad data trips every expectation, and good data none."""

import duckdb
import pytest

from episurvey.checks.run import Checker
from episurvey.checks.suites import load_suites
from episurvey.errors import UsageError
from episurvey.study import Study
from episurvey.warehouse.validate import validated_settings
from tests.support.studies import POPULATION, counts, write_study

COUNT_ROW = "insert into this (status, span_days) values ('used', 90)"
SERUM_ROWS = (
    "insert into this (status, file, n_positive, n_equivocal, n_negative) values ('used', 'a', 1, "
    "50, 9), ('used', 'b', 1, 1, 1)"
)
CELLS = "update intermediate.int_pathogen_cells set"
# Each expectation's suite, and what to do to the demo's warehouse to trip it.
DAMAGE = {
    "visits.steady_volume": f"{CELLS} n_tested = n_tested * 9 where date >= '2020-10-12'",
    "visits.steady_positivity": f"{CELLS} n_positive = n_tested where date >= '2020-10-12'",
    "visits.covers_population": (
        "delete from intermediate.int_pathogen_cells where region != 'London'"
    ),
    "visits.plausible_positivity": f"{CELLS} n_positive = n_tested - n_positive",
    "visits.void_rate": "update this set result = 'void' where age > 60",
    "visits.steady_sex": "update this set sex = 'male' where visit_date = '2020-10-12'",
    "visits.steady_age": "update this set age = age + 2 where visit_date = '2020-10-12'",
    "visits.one_household": "update this set household_id = 'x' where visit_date = '2020-10-12'",
    "visits.plausible_age": "update this set age = 119 where age = 80",
    "visits.plausible_ct": "update this set ct_n = 1 where ct_n > 0",
    "visits.one_visit_a_day": "update this set visit_date = '2020-10-12' where age = 40",
    "swab_counts.short_span": COUNT_ROW,
    "population.has_people": "update this set population = 0",
    "population.one_row_a_cell": "insert into this from this limit 1",
    "population.whole": "update this set status = 'rejected' where row_number = 9",
    "areas.nested": "update this set upper_tier = 'x'",
    "boosted_areas.minority": (
        "insert into this (status) values ('used'); "
        "update intermediate.int_swab_population set stratum = 'x'"
    ),
    "serology_samples.void_rate": (
        "update this set status = 'excluded', reason = 'void or pending' where age > 40"
    ),
    "serology_samples.result_fits_value": "update this set is_positive = true",
    "serology_counts.few_equivocal": SERUM_ROWS,
    "serology_counts.one_file_a_cell": SERUM_ROWS,
    "assay_validation.enough_sera": (
        "insert into this (status, n_positive, n_negative) values ('used', 9, 1)"
    ),
    "app_users.plausible_ages": "update this set age = 120 where age = 40 or age = 50",
    "app_reports.steady_volume": (
        "update intermediate.int_app_daily set n_active = 0 where date = '2020-10-12'"
    ),
    "app_reports.mostly_healthy": "update this set is_healthy = not is_healthy",
    "app_tests.void_rate": "update this set reason = 'failed or waiting'",
    "positivity.lower_limit": "update this set lower = 1 where date = '2020-06-01'",
    "positivity.upper_limit": "update this set upper = 0 where date = '2020-06-01'",
    "positivity.no_missing_days": (
        "delete from this where date = '2020-06-01' and region = 'London'"
    ),
    "positivity.regions_average_to_total": (
        "update this set estimate = estimate * 3 where region != 'all'"
    ),
    "positivity.regions_add_up": "delete from this where region = 'London'",
    "observed_weekly.regions_add_up": "update this set n_tested = 1 where region = 'London'",
    "representativeness.groups_are_sampled": "update this set sample_share = 0.001",
    "fit_diagnostics.plausible_design_effect": "update this set design_effect = 50",
    "predictive_checks.fits_the_data": "update this set is_inside = hash(week_start) % 2 = 0",
    "app_recovery.never_falls": "update this set recovered_share = 0 where day = 20",
}


def test_every_expectation_has_its_damage(tmp_path):
    names = {
        expectation.name
        for batches in load_suites(tmp_path).values()
        for batch in batches
        for expectation in batch.expectations
    }
    assert names == {key.split(".")[1] for key in DAMAGE}


def test_damage_trips_each_expectation(demo_copy):
    suites, missed = load_suites(demo_copy / "none"), []
    with duckdb.connect(demo_copy / "warehouse.duckdb") as connection:
        assert (
            connection.sql("select message from quality.expectations where not success").fetchall()
            == []
        )
        relations = dict(
            connection.sql(
                "from intermediate.int_checked_inputs union from intermediate.int_checked_results"
            ).fetchall()
        )
        checker = Checker(connection, demo_copy / "cache", demo_copy / "docs")
        for key, damage in DAMAGE.items():
            suite, name = key.split(".")
            batches = [
                batch for batch in suites[suite] if name in [e.name for e in batch.expectations]
            ]
            connection.execute("begin; " + damage.replace(" this", f" {relations[suite]}"))
            rows = checker.run(suite, relations[suite], batches)
            connection.execute("rollback")
            if name not in [row["expectation"] for row in rows if not row["success"]]:
                missed.append((key, rows))
    assert missed == []


OWN_SUITE = """
change:
  plausible_positivity: {kwargs: {max_value: 0.001}, on_failure: block}
  covers_population: {on_failure: ignore}
batches:
  - identify: [row_number]
    expectations:
      large_counts:
        type: expect_column_values_to_be_between
        kwargs: {column: n_tested, min_value: 1000}
        message: A count is small.
"""


def with_suite(folder, text, name="swab_counts"):
    (write_study(folder) / "expectations").mkdir()
    (folder / "expectations" / f"{name}.yml").write_text(text)
    return folder


def test_a_study_extends_a_suite_and_blocked_input_is_not_fitted(build, tmp_path):
    study = build(
        None,
        ["swab_fits"],
        with_suite(tmp_path, OWN_SUITE),
        data_docs=True,
        swab_counts=counts(0.02, regions=["North"]),
        population=POPULATION,
    )
    assert study.blocked
    assert not (tmp_path / "fits").exists()
    assert list(study.findings("error")) == ["plausible_positivity"]
    assert (
        "A count is small. Found 42, such as: row_number"
        in study.findings("warning")["large_counts"]
    )
    assert "covers_population" not in study.findings("warning")
    assert "A count is small" in (tmp_path / "data_docs" / "index.html").read_text()


@pytest.mark.parametrize(
    ("right", "wrong"), [("to_be_between", "to_be_nice"), ("column: n_tested", "column: nothing")]
)
def test_a_suite_that_cannot_run_blocks(build, tmp_path, right, wrong):
    study = build(
        folder=with_suite(tmp_path, OWN_SUITE.replace(right, wrong)),
        swab_counts=counts(0.02),
        population=POPULATION,
    )
    assert "large_counts" in study.findings("error")["suite_runs"]


def test_a_misnamed_suite_is_refused(tmp_path):
    with pytest.raises(UsageError, match="Did you mean 'visits'"):
        validated_settings(Study(with_suite(tmp_path, "batches: [{}]", "visit")))
