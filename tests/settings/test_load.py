import re

import pytest

from episurvey.errors import UsageError
from episurvey.scaffold import init_study
from episurvey.settings import Settings, load_settings


@pytest.fixture
def load(tmp_path):
    def run(text):
        (tmp_path / "study.yml").write_text(text)
        return load_settings(tmp_path / "study.yml")

    return run


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("swab: {}", "unknown key 'swab'. Did you mean 'swabs'?"),
        ("swabs: {end_dat: 2020-01-01}", "swabs: unknown key 'end_dat'. Did you mean 'end_date'?"),
        ("swabs: {analyses: [papr]}", "Did you mean 'paper'?"),
        ("inputs: {visit: {}}", "Did you mean 'visits'?"),
        ("inputs: {visits: {columns: {visitdate: x}}}", "Did you mean 'visit_date'?"),
        ("inputs: {visits: {date_format: '%H'}}", "give the day, month and year"),
        ("swabs: {age_groups: [17, 2]}", "rising order"),
        ("swabs: {start_date: 2020-02-30}", "swabs.start_date"),
        ("swabs: {start_date: 01/02/2020}", "year-month-day"),
        ("swabs: {start_date: 2020-02-02, end_date: 2020-01-01}", "start_date is after end_date"),
        ("seed: soon", "seed: it should be a valid integer"),
        ("seed: 1\nseed: 2", "line 2: the key 'seed' appears twice"),
        ("swabs: [", "line 1"),
        ("just words", "write keys with values"),
    ],
)
def test_a_bad_setting_is_named_with_its_remedy(load, text, message):
    with pytest.raises(UsageError, match=re.escape(message)):
        load(text)


def test_codes_stay_as_they_were_typed(load):
    given = load("inputs: {visits: {values: {symptoms: {01: yes, 2: no, 9: }}, keep: {c: NO}}}")
    assert given.input("visits").values == {"symptoms": {"01": "yes", "2": "no", "9": None}}
    assert given.input("visits").keep == {"c": ["NO"]}


def test_empty_sections_take_the_defaults(load, tmp_path):
    assert load("") == load("swabs:\nseed:") == load_settings(tmp_path / "absent") == Settings()


def test_a_new_studys_examples_are_valid_when_uncommented(load, tmp_path):
    study = init_study(tmp_path / "new: {one}")
    assert load_settings(study.settings_file) == Settings(name="new: {one}")
    uncommented = re.sub(r"(?m)^( *)# ( *\w+:)", r"\1\2", study.settings_file.read_text())
    assert load(uncommented).input("visits").date_order == "mdy"
