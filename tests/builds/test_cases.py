"""Small invented studies that were once misread or refused.

Each gives its right value, with no settings but those that its own findings propose.
"""

import re
import shutil

import pytest
import yaml

from episurvey.paths import PROJECT

CASES = PROJECT / "tests" / "cases"
SWABS = "select sum(n_positive), sum(n_tested) from intermediate.int_swab_cells"
SERA = "select sum(n_positive), sum(n_tested) from intermediate.int_serology_cells"
PEOPLE = "select sum(population) from intermediate.int_population"
BY_AGE = "select age_group, sum(population) from intermediate.int_swab_population group by 1"
DAYS = "select min({0})::varchar, max({0})::varchar from intermediate.int_swab_cells"
WEEKS = DAYS.format("date - 3")
RIGHT = {
    "age_codes_with_total_zero": {
        SWABS: [(200, 4000)],
        BY_AGE: [("0-9", 10_000), ("10-19", 10_000), ("20-29", 10_000)],
    },
    "both_sexes_row": {PEOPLE: [(100_000,)]},
    "common_spellings": {PEOPLE: [(100_000,)], SERA: [(4, 8)], SWABS: [(3, 6)]},
    "cumulative_counts": {
        SWABS: [(671, 10_000)],
        f"{SWABS} where date = '2021-05-03'": [(10, 1000)],
    },
    "date_of_birth": {
        SWABS: [(2, 12)],
        "select max(age), min(age) from intermediate.int_visits": [(71, 16)],
    },
    "iso_weeks": {SWABS: [(200, 5000)], WEEKS: [("2020-12-21", "2021-02-01")]},
    "margins_only_table": {SWABS: [(160, 4000)], SERA: [(40, 400)]},
    "mixed_decimal_marks": {SERA: [(2, 10)]},
    "national_row_by_name": {SWABS: [(160, 4000)], PEOPLE: [(100_000,)]},
    "no_population_means_england": {
        "select severity from quality.findings where message like '%England%'": [("warning",)]
    },
    "one_place_no_region": {SWABS: [(2, 12)], PEOPLE: [(100_000,)]},
    "population_bands_overlap": {BY_AGE: [("0-39", 50_000), ("40-64", 30_000), ("65+", 20_000)]},
    "population_in_thousands": {PEOPLE: [(100_000,)]},
    "redcap_repeating_instrument": {
        SWABS: [(3, 24)],
        "select count(distinct (participant_id, age)), count(age) from intermediate.int_visits": [
            (8, 24)
        ],
    },
    "region_called_NA": {SWABS: [(272, 4000)], PEOPLE: [(440_000,)]},
    "results_in_second_file": {SERA: [(2, 8)]},
    "serology_ethnicity_total": {SERA: [(50, 400)]},
    "several_pathogens_one_file": {SWABS: [(800, 4000)]},
    "top_coded_single_age": {
        "select sum(n_positive), sum(n_tested) from intermediate.int_serology_window_cells": [
            (3, 13)
        ]
    },
    "underscore_age_bands": {BY_AGE: [("0-9", 13_000), ("10+", 87_000)]},
    "visits_with_age_bands": {
        SWABS: [(2, 12)],
        BY_AGE: [("0-39", 60_000), ("40+", 40_000)],
    },
    "week_ending_dates": {DAYS.format("date"): [("2021-03-04", "2021-03-25")]},
    "wide_tables": {
        SWABS: [(1, 10)],
        "select sum(n_positive), sum(n_tested) from staging.stg_swab_counts": [(40, 1600)],
    },
    "year_week_columns": {SWABS: [(200, 5000)], WEEKS: [("2021-02-01", "2021-03-01")]},
}


def paste(settings, name, message):
    """Does what a finding says, taking the first course that it offers."""
    inputs = settings.setdefault("inputs", {})
    if "put them in study.yml:" in message:
        proposed = yaml.safe_load(message.partition("study.yml:\n")[2])["inputs"]
    elif found := re.search(r"(?:set|with) (\w+: .*?) under (?:inputs\.(\w+)|each input)", message):
        names = [found[2]] if found[2] else ["population", "swab_counts"]
        proposed = dict.fromkeys(names, yaml.safe_load(found[1]))
    elif found := re.search(r"map it to (\w+) in place of (\w+)", message):
        columns = inputs[name]["columns"]
        proposed = {name: {"columns": {found[1]: columns.pop(found[2], found[2])}}}
    else:
        return False
    for key, options in proposed.items():
        inputs[key] = inputs.get(key, {}) | options
    return True


def test_every_case_has_its_right_value():
    assert {path.name for path in CASES.iterdir()} == RIGHT.keys()


@pytest.mark.parametrize("name", RIGHT)
def test_a_case(build, tmp_path, name):
    folder = shutil.copytree(CASES / name, tmp_path / "study")
    settings = yaml.safe_load((folder / "study.yml").read_text())
    study = build(folder=folder)
    sql = "select distinct input, message from quality.findings where severity != 'note'"
    if [finding for finding in study.rows(sql) if paste(settings, *finding)]:
        study.connection.close()
        study = build(settings, folder=folder)
    assert study.findings("error") == {}
    assert {sql: sorted(study.rows(sql)) for sql in RIGHT[name]} == RIGHT[name]
