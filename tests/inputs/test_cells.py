"""What spreadsheets and number types do to cells."""

import gzip
import io
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.parquet
import pytest

from episurvey.settings import InputSettings
from tests.support.reading import read_input
from tests.support.studies import FIXTURES
from tests.support.workbooks import edited, xlsx

HEADER = ["participant_id", "visit_date", "age", "region", "result"]
CLASSIC = ["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"]
NEWER = ["#SPILL!", "#CALC!", "#FIELD!", "#BLOCKED!", "#CONNECT!", "#BUSY!", "#GETTING_DATA"]
EXPORTED = ["#WERT!", "#NV", "#¡VALOR!", "#¿NOMBRE?", "#N/D", "#ЗНАЧ!", "Err:502", "########"]


def visit(participant="P1", result="negative"):
    return [participant, "2020-05-01", 30, "London", result]


def csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()


def parquet(ids):
    file = io.BytesIO()
    others = {name: [value] * len(ids) for name, value in zip(HEADER, visit(), strict=True)}
    pyarrow.parquet.write_table(pa.table(others | {"participant_id": ids}), file)
    return file.getvalue()


@pytest.fixture
def read(tmp_path):
    def run(suffix, content, **settings):
        (tmp_path / f"visits.{suffix}").write_bytes(content)
        return read_input(tmp_path, "visits", InputSettings(**settings)).read_all().to_pylist()

    return run


def faults(rows):
    return [
        (row["row_number"], row.get("fault_column"), row.get("fault_value"))
        for row in rows
        if row["fault"] and not row["excluded_reason"]
    ]


def warnings(rows):
    return [row["excluded_reason"] for row in rows if row["row_number"] is None]


@pytest.mark.parametrize(
    ("suffix", "write", "errors"),
    [("xlsx", xlsx, CLASSIC), ("xlsx", xlsx, NEWER), ("csv", csv, CLASSIC + NEWER + EXPORTED)],
)
def test_every_error_rejects_its_row(read, suffix, write, errors):
    rows = read(suffix, write([HEADER, visit(), *(visit(result=error) for error in errors)]))
    assert faults(rows) == [(row, "result", error) for row, error in enumerate(errors, start=3)]


def test_the_errors_and_long_numbers_of_an_xls_workbook(read):
    """The file has a title, a table from B3, and an error of each kind in its last column."""
    assert faults(read("xls", (FIXTURES / "error_cells.xls").read_bytes())) == [
        *((row, "result", error) for row, error in enumerate(CLASSIC, start=4)),
        (11, "participant_id", "1.234567890123456e+15"),
    ]


def test_a_formula_with_no_result_is_not_one_whose_result_is_empty(read):
    book = xlsx([HEADER, visit(result="=Z1"), visit(result="=Z2"), visit(result="=Z3")])
    book = edited(book, b'<c r="E3">', b'<c r="E3" t="str">')
    book = edited(book, b"<f>Z3</f><v></v>", b"<f>Z3</f><v>1</v>")
    rows = read("xlsx", book)
    assert faults(rows) == [(2, "result", "#UNCALCULATED!")]
    assert [row["result"] for row in rows[1:]] == ["", "1"]


def test_an_error_is_no_footnote_and_keep_does_not_drop_it(read):
    table = [[*HEADER, "arm"], [*visit(), "#REF!"], ["#REF!", *[""] * 5], [*visit(), "b"]]
    assert faults(read("csv", csv(table))) == [(3, "participant_id", "#REF!")]
    assert faults(read("csv", csv(table), keep={"arm": ["a"]})) == [(2, "arm", "#REF!")]


def test_what_merely_looks_like_an_error_is_kept(read):
    ids = ["#12", "#A12", "A#REF!", "1e5", "12E34", "Err:5", "A+B"]
    rows = read("csv", csv([[*HEADER, "unused"], *([*visit(cell), "#REF!"] for cell in ids)]))
    assert faults(rows) == []
    assert [row["participant_id"] for row in rows] == ids


def test_a_header_that_is_an_error_is_warned_of(read):
    (warning,) = warnings(read("xlsx", xlsx([[*HEADER, "#REF!"], [*visit(), 1]])))
    assert "headed #REF!" in warning


@pytest.mark.parametrize("last", [65_535, 65_536, 65_537, 1_048_576])
def test_an_export_that_fills_a_sheet_was_probably_cut_off(tmp_path, last):
    # A title counts as a row, and a line break within a cell does not.
    top = b'Title\ndate,n_tested,n_positive\n"a\nb",1,1\n' if last < 10**6 else None
    top = top or b"Title\ndate,n_tested,n_positive\na,1,1\n"
    (tmp_path / "swab_counts.csv.gz").write_bytes(gzip.compress(top + b"a,1,1\n" * (last - 3)))
    rows = read_input(tmp_path, "swab_counts", InputSettings()).read_all()
    found = warnings(rows.filter(rows["row_number"].is_null()).to_pylist())
    expected = [f"it ends at row {last:,}"] if last in (2**16, 2**20) else []
    assert [warning.partition(", the last")[0] for warning in found] == expected


@pytest.mark.parametrize(("last", "n_warnings"), [(65_535, 0), (65_536, 1), (1_048_576, 1)])
def test_a_full_sheet_was_probably_cut_off(tmp_path, last, n_warnings):
    book = xlsx([HEADER, visit(), visit()])
    for start in [b'r="', *(b'r="%c' % column for column in b"ABCDE")]:
        book = edited(book, start + b'3"', start + b'%d"' % last)
    (tmp_path / "visits.xlsx").write_bytes(book)
    rows = read_input(tmp_path, "visits", InputSettings()).read_all().to_pylist()
    assert sum("probably cut off" in warning for warning in warnings(rows)) == n_warnings


@pytest.mark.parametrize(
    ("ids", "expected"),
    [
        (
            pa.array([12_300_000_000.0, 2.0**53 - 1, 7.0, 1.5, None]),
            ["12300000000", "9007199254740991", "7", "1.5", ""],
        ),
        (pa.array([12_300_000_000.0]).dictionary_encode(), ["12300000000"]),
        (pa.array([2.0**24 - 1], pa.float32()), ["16777215"]),
        (pa.array([2**63 - 1]), ["9223372036854775807"]),
        (
            pa.array([Decimal(10**20 + 1), Decimal(100), Decimal(0)], pa.decimal128(38, 10)),
            ["100000000000000000001", "100", "0"],
        ),
    ],
)
def test_an_id_stored_as_a_number_keeps_its_digits(read, ids, expected):
    rows = read("parquet", parquet(ids))
    assert [row["participant_id"] for row in rows] == expected
    assert faults(rows) == []


@pytest.mark.parametrize(
    ("suffix", "content"),
    [
        ("parquet", parquet(pa.array([1.0, float(2**53 + 1)]))),
        ("parquet", parquet(pa.array(np.float32([1, 2**24 + 1])))),
        ("xlsx", xlsx([HEADER, visit("1234567890123456"), visit(1_234_567_890_123_456)])),
        ("xlsx", xlsx([HEADER, visit(999_999_999_999_999), visit(10**15)])),
        ("csv", csv([HEADER, visit("12300000000"), visit("1.23E+10")])),
    ],
    ids=["double", "single", "text or number", "16 digits", "exported"],
)
def test_an_id_that_may_have_lost_digits_rejects_its_row(read, suffix, content):
    sound, rounded = read(suffix, content)
    assert sound["participant_id"].isdigit() and sound["fault"] is None
    assert "may have lost digits" in rounded["fault"]
    assert rounded["fault_column"] == "participant_id"


def test_a_large_count_stored_as_a_float_keeps_its_value(tmp_path):
    table = pa.table({"region": ["A"], "population": np.float32([56_286_960])})
    pyarrow.parquet.write_table(table, tmp_path / "population.parquet")
    (row,) = read_input(tmp_path, "population", InputSettings()).read_all().to_pylist()
    assert (float(row["population"]), row["fault"]) == (56_286_960, None)
