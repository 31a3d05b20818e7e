"""Files as people save them give the same cells, or a message that names the cause."""

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from episurvey.catalogue import catalogue
from episurvey.paths import PROJECT
from tests.support.studies import POPULATION, shared, write_study
from tests.support.variants import VARIANTS, clean_inputs, text
from tests.support.workbooks import xlsx

CELLS = [
    "int_swab_cells",
    "int_swab_population",
    "int_serology_cells",
    "int_assay_accuracy",
    "int_app_daily",
]
COMPARED = [f"from intermediate.{name} order by all" for name in CELLS] + [
    "select date, age_group, n_tested from staging.stg_swab_counts "
    "where excluded_reason is null order by all",
    "select participant_id, age, ct_n, symptoms_around from intermediate.int_visits order by all",
    "select level, share, date from intermediate.int_population_share_rows "
    "where status = 'used' order by all",
    "select input, n_used, n_rejected from quality.input_summary order by all",
]
SETTINGS = {"swabs": {"age_groups": [0, 20, 30]}, "factors": {"job": {}}}
ROWS = ["input_summary", "int_swab_cells"]


def contents(build, **inputs):
    study = build(SETTINGS, [*CELLS, "int_input_findings"], **inputs)
    assert (
        study.rows("select message from intermediate.int_input_findings where severity = 'error'")
        == []
    )
    return [study.rows(sql) for sql in COMPARED]


@pytest.fixture(scope="module")
def clean(build):
    assert clean_inputs().keys() == catalogue().keys()
    found = contents(build, **clean_inputs())
    assert all(found)
    return found


@pytest.mark.parametrize("variant", VARIANTS)
def test_an_ordinary_variant_of_every_input_gives_the_same_cells(build, clean, variant):
    assert (
        contents(
            build, **{name: VARIANTS[variant](table) for name, table in clean_inputs().items()}
        )
        == clean
    )


def test_ambiguous_files_name_the_setting_that_settles_them(build):
    dated = {
        name: table
        for name, table in clean_inputs().items()
        if len(table.select_dtypes("datetime").columns)
    }
    inputs = clean_inputs() | {
        name: text(table.head(6), date_format="%d/%m/%Y") for name, table in dated.items()
    }
    inputs["serology_samples"] = "assay;sample_date;value\nrbd;05/06/2020;1,250"
    messages = [
        m
        for (m,) in build(SETTINGS, **inputs).rows(
            "select message from quality.findings where finding = 'ambiguous_format'"
        )
    ]
    assert all(
        any("Set date_format" in m and f"inputs.{name} " in m for m in messages) for name in dated
    )
    assert any("'1,250'. Set decimal" in m for m in messages)
    settled = {name: {"date_format": "%d/%m/%Y"} for name in dated}
    settled["serology_samples"]["decimal"] = ","
    study = build(SETTINGS | {"inputs": settled}, **inputs)
    assert not study.blocked
    assert study.rows("select sample_date::varchar, value from staging.stg_serology_samples") == [
        ("2020-06-05", "1.25")
    ]


VISIT = st.fixed_dictionaries(
    {
        "visit_id": st.sampled_from(["", "", "1", "2", "01"]),
        "participant_id": st.sampled_from(["", "a", "b", "c"]),
        "visit_date": st.sampled_from(["2020-05-01", "2020-05-02", "2020-05-09", "soon"]),
        "age": st.sampled_from(["30", "30", "45", "1", "", "-3"]),
        "region": st.sampled_from(["North", "north", "South", "Mars", ""]),
        "result": st.sampled_from(["positive", "negative", "negative", "void", "", "x"]),
    }
)


@settings(max_examples=6)
@given(st.lists(VISIT, min_size=15, max_size=40), st.randoms())
def test_rows_add_up_and_their_order_and_files_do_not_matter(build, rows, random):
    table = pd.DataFrame(rows)
    shuffled = table.sample(frac=1, random_state=random.randrange(1000))
    # Rows that share an ID stay in one file, as a later file would be a correction.
    apart = (shuffled.visit_id == "") & (shuffled.participant_id.isin(["", "a"]))
    files = {"1.csv": shuffled[apart], "2.csv": shuffled[~apart]}
    whole, split = (
        build({"swabs": {"age_groups": [2]}}, ROWS, visits=visits) for visits in (table, files)
    )
    n_read, *parts = whole.summary("visits")
    assert n_read == sum(parts) == len(table)
    assert split.summary("visits") == whole.summary("visits")
    assert split.rows(COMPARED[0]) == whole.rows(COMPARED[0])


def test_a_later_file_corrects_and_counts_add_up_with_a_warning(build):
    header = "visit_id,visit_date,age,region,result\n"
    files = {
        "b.csv": header + "1,2020-05-01,30,London,positive",
        "a.csv": header + "1,2020-05-01,30,London,negative",
    }
    assert build(None, ROWS, visits=files).rows(
        "select n_tested, n_positive from intermediate.int_swab_cells"
    ) == [(1, 1)]
    counts = {f"{n}.csv": f"date,n_tested,n_positive\n2020-05-01,{n},1" for n in (10, 20)}
    study = build(swab_counts=counts)
    assert study.value("select n_tested from intermediate.int_swab_cells") == 30
    assert "10.csv with swab_counts/20.csv" in study.findings("warning")["cell_in_several_files"]


def test_hostile_text_stays_text(build, tmp_path):
    region, name = "x'); drop table raw.visits; --{{ 1/0 }}{0}", 'it\'s {{ this }} "[a]" {}.csv'
    table = pd.DataFrame(
        {"date": "2020-05-01", "region": [region, "{1} %s"], "n_tested": 5, "n_positive": 1}
    )
    population = pd.DataFrame({"region": [region], "population": 9})
    study = build(folder=tmp_path / "{{ a }} 'b'", swab_counts={name: table}, population=population)
    assert study.value("select region from intermediate.int_swab_cells") == region
    assert (
        f"{name}, row 3, column region: '{{1}} %s' is not"
        in study.findings("error")["rejected_rows"]
    )


def test_a_spreadsheets_error_rejects_its_row_and_is_never_an_empty_cell(build):
    header = ["participant_id", "visit_date", "age", "region", "Ct N", "ct_s", "ct_orf1ab", "Arm"]
    sound = ["2020-05-01", 30, "London", None, None, None, "a"]
    rows = [header, *([f"P{number}", *sound] for number in range(6))]
    for row, position, error in [(1, 4, "#VALUE!"), (2, 0, "#N/A"), (3, 3, "#SPILL!")]:
        rows[row][position] = error
    rows[4][7], rows[5][2] = "#REF!", "#N/A"
    mapped = {"columns": {"ct_n": "Ct N"}, "keep": {"arm": "a"}, "values": {"age": {"#N/A": None}}}
    study = build({"inputs": {"visits": mapped}}, visits={"lab.xlsx": xlsx(rows)})
    assert study.rows('select "row", "column", value from quality.rejected_rows order by 1') == [
        (2, "Ct N", "#VALUE!"),
        (3, "participant_id", "#N/A"),
        (4, "region", "#SPILL!"),
        (5, "Arm", "#REF!"),
    ]
    assert study.summary("visits") == (6, 1, 1, 4)
    assert (
        "visits/lab.xlsx, row 2, column Ct N: '#VALUE!' is a spreadsheet's error, not a value. Mend"
        in study.findings("error")["rejected_rows"]
    )


def test_too_many_levels_are_refused(build):
    visits = pd.DataFrame(
        {
            "visit_date": "2020-05-01",
            "age": 30,
            "region": "North",
            "result": 0,
            "ethnicity": np.arange(201),
        }
    )
    study = build({"swabs": {"age_groups": [0]}}, visits=visits, population=POPULATION)
    assert "201 different values" in study.findings("error")["too_many_levels"]


@pytest.mark.parametrize("missing", [0, 1])
def test_the_ons_workbook_as_published(build, missing):
    areas = pd.read_csv(shared("ons/areas.csv")).iloc[missing:]
    study = build(
        {
            "inputs": {
                "population": {"path": str(shared("ons/ukmidyearestimates20192019ladcodes.xls"))}
            }
        },
        ["int_population", "input_gate"],
        areas=areas,
    )
    if missing:
        assert "E06000001" in study.findings("error")["districts_not_in_areas"]
    else:
        by_region = "select region, sex, sum(population)::bigint from {} group by all order by all"
        assert study.value("select sum(population) from intermediate.int_population") == 56_286_961
        assert study.rows(by_region.format("intermediate.int_population")) == study.rows(
            by_region.format("seeds.england_population_totals")
        )
        assert not study.blocked


def test_the_example_for_the_real_survey_maps_every_code(build, tmp_path):
    example = yaml.safe_load((PROJECT / "examples" / "ons_survey" / "study.yml").read_text())
    del example["inputs"]["population"]
    table = pd.DataFrame(
        {"visit_date": "2020-05-01", "age_at_visit": 30, "sympt_now_any": 0}, index=range(18)
    )
    for row in pd.read_csv(shared("ons/survey_columns.csv")).dropna().itertuples():
        codes = [part.split("=")[0] for part in row.codes.split(" | ")]
        table[row.column] = np.resize(codes[:9] if row.column == "gor9d" else codes, 18)
    table["country"] = [0] * 17 + [1]
    table.to_csv(write_study(tmp_path) / "inputs" / "data_participant_clean.csv", index=False)
    study = build(example, folder=tmp_path)
    assert study.summary("visits") == (18, 6, 12, 0)
    assert study.value("select count(distinct region) from intermediate.int_visit_rows") == 9
