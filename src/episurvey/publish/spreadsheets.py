"""The CSV files and the workbook of a release."""

import csv
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

import xlsxwriter
from duckdb import DuckDBPyConnection
from xlsxwriter.exceptions import FileCreateError

from episurvey.publish.dictionary import Entry
from episurvey.publish.draft import LIMITS
from episurvey.text import for_spreadsheet
from episurvey.warehouse.connection import records, rows_of

_MAX_SHEET_ROWS = 100_000
_SHARE_COLUMNS = (
    *("observed", "observed_lower", "observed_upper", "sample_share", "population_share"),
    *("probability_increasing", "population_covered", "recovered_share", "share_inside"),
)
_README = f"""\
What to open

report.html      In a browser: the findings, with charts.
results.xlsx     In Excel: the tables, with a description of each column.
results.duckdb   From R, Python or a BI tool: the tables, for DuckDB 1.0 or later.
csv/             From programs: the tables, as UTF-8 text.

In Excel, open results.xlsx. Do not double-click the CSV files: Excel turns an age
group such as 2-11 into a date, and garbles accents.

A table of over {_MAX_SHEET_ROWS:,} rows is not in the workbook. Import its CSV file with
Data > From Text/CSV. Set File Origin to "65001: Unicode (UTF-8)", and Data Type
Detection to "Do not detect data types".
"""


def table_sizes(connection: DuckDBPyConnection) -> dict[str, int]:
    names = connection.sql("""
        select table_name from duckdb_tables()
        where database_name = current_database()
            and schema_name = if(database_name = 'results', 'main', 'results')
    """)
    return {name: len(connection.table(f"results.{name}")) for (name,) in sorted(names.fetchall())}


def write_csvs(connection: DuckDBPyConnection, folder: Path) -> None:
    folder.mkdir()
    for name in table_sizes(connection):
        write_csv(connection, name, folder / f"{name}.csv")


def write_csv(connection: DuckDBPyConnection, name: str, path: Path) -> None:
    connection.execute(f"from results.{name}")
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(for_spreadsheet(column[0]) for column in connection.description)
        writer.writerows(map(for_spreadsheet, row) for row in rows_of(connection))


def write_readme(published: Path) -> None:
    """In ASCII with Windows' line ends, which any editor shows rightly."""
    (published / "README.txt").write_text(_README, encoding="ascii", newline="\r\n")


def write_workbook(
    connection: DuckDBPyConnection, dictionary: Mapping[str, Entry], min_count: int, path: Path
) -> None:
    options = {
        "constant_memory": True,
        "tmpdir": path.parent,
        "strings_to_formulas": False,
        "strings_to_urls": False,
        "nan_inf_to_errors": True,
        "default_date_format": "yyyy-mm-dd",
    }
    sizes = {name: size for name, size in table_sizes(connection).items() if size}
    entries = {name: dictionary.get(name, Entry("", {})) for name in sizes}
    entries = dict(sorted(entries.items(), key=lambda pair: pair[1].sheet))
    sizes = {name: sizes[name] for name in entries}
    try:
        with xlsxwriter.Workbook(path, options) as book:
            bold = book.add_format({"bold": True})
            _contents(book, bold, connection, sizes, entries)
            _notes(book, bold, min_count, entries)
            for name, size in sizes.items():
                if size <= _MAX_SHEET_ROWS:
                    _sheet(book, bold, connection, name, entries[name].shown_as)
    except FileCreateError as error:
        raise error.args[0] from None  # the OSError within, such as a full disk


def _contents(
    book: Any,
    bold: Any,
    connection: DuckDBPyConnection,
    sizes: Mapping[str, int],
    entries: Mapping[str, Entry],
) -> None:
    (study,) = records(
        connection,
        "select *, (select max(release) from results.releases) as release from results.study",
    )
    sheet = book.add_worksheet("Contents")
    sheet.set_column(0, 0, 30)
    sheet.write_string(0, 0, study["name"] or "Infection survey results", bold)
    simulated = " This study holds simulated data." if study["simulated"] else ""
    sheet.write_string(
        1, 0, f"Release {study['release']}, with data to {study['data_cutoff']}.{simulated}"
    )
    sheet.write_row(3, 0, ["Sheet", "Rows", "What it holds"], bold)
    for row, (name, size) in enumerate(sizes.items(), start=4):
        if size <= _MAX_SHEET_ROWS:
            sheet.write_url(row, 0, f"internal:'{name[:31]}'!A1", string=name)
        else:
            sheet.write_string(row, 0, f"{name} (in csv/ only)")
        sheet.write_row(row, 1, [size, entries[name].description])


def _notes(book: Any, bold: Any, min_count: int, entries: Mapping[str, Entry]) -> None:
    sheet = book.add_worksheet("Notes")
    sheet.set_column(0, 1, 28)
    notes = [
        "Lower and upper are the limits of a 95% interval. 'all' marks a total.",
        f"Counts of 1 to {min_count - 1} are left empty, as are those that would reveal them, and "
        "daily counts. Estimates that would reveal them are left empty or rounded.",
        "Provisional rows will be revised as more data comes in. "
        "Any estimate can move between releases.",
        "Do not quote the estimates of a fit that fit_diagnostics marks as not converged.",
        "Do not double-click the files in csv/: Excel turns an age group such as 2-11 into a date. "
        "README.txt says how to import one.",
    ]
    sheet.write_column(0, 0, notes)
    sheet.write_row(len(notes) + 1, 0, ["Sheet", "Column", "Meaning"], bold)
    columns = [
        (name, *column) for name, entry in entries.items() for column in entry.columns.items()
    ]
    for row, line in enumerate(columns, start=len(notes) + 2):
        sheet.write_row(row, 0, line)


def _sheet(
    book: Any, bold: Any, connection: DuckDBPyConnection, name: str, shown_as: str | None
) -> None:
    one_in = ", round(1 / nullif(estimate, 0)) as one_in" if shown_as == "one_in" else ""
    connection.execute(f"select *{one_in} from results.{name}")
    header = [column[0] for column in connection.description]
    sheet = book.add_worksheet(name[:31])
    shares = _SHARE_COLUMNS + (
        () if shown_as == "ratios" else (*LIMITS, "lower_50", "upper_50", "settled")
    )
    for position, column in enumerate(header):
        pattern = (
            "0.000%" if column in shares else '"1 in "#,##0' if column == "one_in" else "General"
        )
        sheet.set_column(
            position,
            position,
            24 if column == "region" else max(12, len(column) + 3),
            book.add_format({"num_format": pattern}),
        )
    sheet.freeze_panes(1, 0)
    sheet.write_row(0, 0, header, bold)
    for number, row in enumerate(rows_of(connection), start=1):
        for position, value in enumerate(row):
            if isinstance(value, str):
                sheet.write_string(number, position, value)
            elif isinstance(value, bool | date):
                sheet.write(number, position, value)
            elif value is not None:
                sheet.write_number(number, position, value)
