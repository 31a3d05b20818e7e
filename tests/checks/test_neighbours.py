import duckdb

from episurvey.checks.neighbours import area_graph
from episurvey.inputs.grid import PER_COLUMN
from episurvey.settings import Settings


def test_an_unknown_neighbour_in_a_wide_table_has_the_files_row_number(tmp_path):
    with duckdb.connect() as connection:
        areas = connection.sql("select 'a' as district, 'A' as area, 'A' as area_name")
        listed = connection.sql(f"""
            select 'used' as status, 0 as file_number, 'wide.csv' as file,
                {2 * PER_COLUMN + 7} as row_number, 'A' as local_authority, 'Q' as neighbour,
                'a' as district, 'q' as neighbour_district
        """)
        findings = area_graph(Settings(), tmp_path, areas, listed).to_pylist()
    assert findings[0]["message"].startswith("wide.csv, row 7: ")
