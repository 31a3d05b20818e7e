import gzip
import shutil

import pandas as pd
import pytest

from episurvey.inputs import limits
from episurvey.settings import InputSettings
from tests.support.reading import read_input
from tests.support.studies import shared
from tests.support.variants import workbook

HEADER = b"date,n_tested,n_positive\n"
GOOD = HEADER + b"2020-05-01,10,1\n" * 2000
TABLE = pd.DataFrame({"date": ["2020-05-01"] * 50, "n_tested": 10, "n_positive": 1})


def read(folder, files, name="swab_counts", **settings):
    for file, content in files.items():
        (folder / f"{name}.{file}").write_bytes(content)
    return read_input(folder, name, InputSettings(**settings)).read_all().to_pandas()


def file_faults(rows):
    return list(rows.fault[rows.row_number.isna()].dropna())


@pytest.mark.parametrize(
    ("suffix", "content", "message"),
    [
        ("csv", b"", "it is empty"),
        ("csv", b"\xef\xbb\xbf \n\n", "it is empty"),
        ("csv", bytes(range(256)), "it is not text"),
        ("csv", workbook(TABLE), "give it that extension"),
        ("csv", GOOD + b"\0\0\0", "zero bytes"),
        ("csv", HEADER + "Москва,1,1".encode("cp1251"), "set `encoding`"),
        ("csv", HEADER + "é,1,1\n".encode() + "é,1,1".encode("cp1252"), "neither UTF-8 throughout"),
        ("csv", GOOD[:-4], "last row (2001) stops short"),
        ("csv", GOOD.decode().encode("utf-16")[:-1], "cannot be decoded"),
        ("csv", HEADER + b'2020-05-01,10,"1\n' + GOOD, "row 2 opens a quotation mark"),
        ("csv", HEADER + b'a,1,"1\nb,1,1\nc,1,1"\n', "row 2 opens a quotation mark"),
        ("csv", b"date,tested,n_positive\n", "no column 'n_tested'. Did you mean 'tested'?"),
        ("csv", b"date,tested,found\n", "no column 'n_tested', and no column 'n_positive'"),
        ("csv", b"date,tested,found\n", '{n_tested: "tested", n_positive: "its name in the file"}'),
        ("csv", b"date,n_tested,n_positive,Date,date\n", "are both named 'date'"),
        ("csv", HEADER[:-1] + b",x" * limits.MAX_COLUMNS, "the limit is 5,000"),
        ("csv", HEADER + b"x" * 2 * limits.MAX_LINE_CHARACTERS, "a line of over"),
        ("csv.gz", gzip.compress(GOOD)[:-20], "damaged, cut off"),
        ("csv.gz", gzip.compress(GOOD * 2500), "unpacks to over"),
        ("xlsx", workbook(TABLE)[:-200], "damaged, cut off"),
        ("xls", b"", "damaged, cut off"),
        ("parquet", TABLE.to_parquet()[:-9], "damaged, cut off"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gives_one_clear_error(tmp_path, suffix, content, message):
    (fault,) = file_faults(read(tmp_path, {suffix: content}))
    assert message in fault


def test_a_wide_table_is_told_the_shape_that_is_needed(tmp_path):
    shutil.copy(shared("react1/positive.csv"), tmp_path / "swab_counts.csv")
    (fault,) = file_faults(read(tmp_path, {}))
    assert "looks like a wide table" in fault
    assert 'columns: {date: 1}\n    unpivot: {names_to: "region"' in fault


def test_rows_keep_the_numbers_that_an_editor_shows(tmp_path):
    text = (
        b'Title\n\ndate,n_tested,n_positive,note\na,1,1,"two\nlines"\n\nb,1\nc,1,1,x,y\nd,1,1,x,\n'
    )
    rows = read(tmp_path, {"csv": text})
    assert list(zip(rows.row_number, rows.date, rows.fault.notna(), strict=True)) == [
        (4, "a", False),
        (7, "b", True),
        (8, "c", True),
        (9, "d", False),
    ]


def test_numbering_carries_over_from_the_quick_reader_to_the_careful_one(tmp_path):
    rows = read(tmp_path, {"csv": HEADER + b"2020-05-01,10,1\n" * 300_000 + b"Note: the end\n"})
    assert list(rows.row_number) == list(range(2, 300_003))
    assert rows.excluded_reason.iloc[-1] == "a note, not data"


def test_mappings(tmp_path):
    text = b"When,n_tested,n_positive,sex,country\nx,1,1,1.0,0\ny,1,1,3,1\n"
    settings = {
        "columns": {"date": "when"},
        "constants": {"region": "A"},
        "values": {"sex": {"1": "male"}},
    }
    rows = read(tmp_path, {"csv": text}, **settings, keep={"country": ["0"]})
    assert rows[["date", "region", "sex"]].to_numpy().tolist() == [
        ["x", "A", "male"],
        ["y", "A", "3"],
    ]
    assert list(rows.excluded_reason.notna()) == [False, True]
    assert rows.age_group.isna().all()


def test_a_path_that_matches_nothing_is_an_error(tmp_path):
    assert "nothing matches" in file_faults(read(tmp_path, {}, path="week_*.csv"))[0]


def test_an_older_ons_workbook_has_other_sheet_names_and_header_rows(tmp_path):
    table = pd.DataFrame([["E06000001", "Town", *range(91)]], columns=["Code", "Name", *range(91)])
    with pd.ExcelWriter(tmp_path / "population.xlsx") as book:
        for row, sheet in enumerate(["MYE2-All", "MYE2 - M", "MYE2-F"]):
            table.to_excel(book, sheet_name=sheet, startrow=3 * row, index=False)
    rows = read(tmp_path, {}, "population")
    assert rows.population.astype(int).groupby(rows.sex).sum().to_dict() == {
        "female": 4095,
        "male": 4095,
    }
    assert rows.age.iloc[-1] == "90+"


@pytest.mark.parametrize("place", ["place", ""])
def test_positions_are_those_of_the_wide_file(tmp_path, place):
    text = f"2020-05-01,2020-05-02,{place},lab,n_positive\n10,20,North,a,1\n30,40,South,b,2\n"
    unpivot = {"names_to": "date", "values_to": "n_tested"}
    settings = {"columns": {"region": 3}, "keep": {"4": ["a"]}, "unpivot": unpivot}
    rows = read(tmp_path, {"csv": text.encode()}, **settings)
    assert rows.loc[rows.excluded_reason.isna(), ["region", "n_tested"]].to_numpy().tolist() == [
        ["North", "10"],
        ["North", "20"],
    ]


@pytest.mark.parametrize("order", [1, -1])
def test_a_join_never_copies_a_count_to_several_rows(tmp_path, order):
    files = {
        "tested.csv": b"date,region,n_tested\n2020-05-01,North,100\n2020-05-01,South,100\n",
        "positive.csv": b"date,n_positive\n2020-05-01,5\n",
    }
    join = [{"path": f"swab_counts.{name}"} for name in files][::order]
    (fault,) = file_faults(read(tmp_path, files, join=join))
    assert "tested.csv, row 3" in fault and "count n_positive more than once" in fault


def test_a_join_copies_a_label_to_several_rows(tmp_path):
    files = {
        "counts.csv": b"date,local_authority,n_tested,n_positive\nx,A,10,1\ny,A,20,2\n",
        "regions.csv": b"local_authority,region\nA,North\n",
    }
    rows = read(tmp_path, files, join=[{"path": f"swab_counts.{name}"} for name in files])
    assert rows[["region", "n_tested"]].to_numpy().tolist() == [["North", "10"], ["North", "20"]]
