"""Totals under unknown names leave the same sums, or a stop that names a row."""

import re

import numpy as np
import pandas as pd
import pytest

from episurvey.catalogue import catalogue
from episurvey.checks.totals import Table, settled
from episurvey.settings import InputSettings
from tests.support.studies import POPULATION, counts

BANDS = ["0-9", "10-19", "20-39", "40-64", "65-79", "80+"]
TEXTS = pd.DataFrame(columns=["column_name", "text", "level"], dtype=str)


def searched(table, name="population"):
    """The rows that are kept, and the errors."""
    rows = table.reset_index(drop=True).assign(
        file="a.csv", span_days=1, result_date=None, pathogen=None
    )
    rows["row_number"] = rows.index + 2
    factors = rows[
        [factor for factor in ("region", "age_group", "sex", "ethnicity") if factor in rows]
    ]
    says_total = pd.DataFrame(False, factors.index, factors.columns)
    found = Table(catalogue()[name], InputSettings(), rows, factors, says_total, TEXTS)
    found.search()
    errors = [
        finding.message for _, finding in settled([found], set()) if finding.severity == "error"
    ]
    return rows.drop([row for totals in found.totals for row in totals]), errors


def random_table(rng, is_population):
    levels = {"region": [f"r{i}" for i in range(rng.choice([3, 5, 9, 30]))]}
    levels |= {"age_group": BANDS} if rng.random() < 0.6 else {}
    levels |= {"sex": ["f", "m"]} if rng.random() < 0.5 else {}
    levels |= {"ethnicity": list("pqrs")} if is_population and rng.random() < 0.3 else {}
    dates = {} if is_population else {"date": pd.date_range("2021-03-01", periods=4)}
    table = pd.MultiIndex.from_product((dates | levels).values(), names=[*dates, *levels]).to_frame(
        False
    )
    if is_population:
        return table.assign(population=rng.integers(2000, 900_000, len(table))), levels
    tested = rng.integers(50, 3000, len(table))
    return table.assign(n_tested=tested, n_positive=rng.binomial(tested, 0.05)), levels


def with_totals(table, levels, rng):
    measures = [column for column in table if column.startswith(("n_", "pop"))]
    for name, names in levels.items():
        if name == "age_group":
            sets = {"65+": names[4:], "0-39": names[:3], "20-64": names[2:4], "0+": names}
        else:
            # Among many levels, a subtotal's members are its neighbours.
            some = (
                names[-6:]
                if len(names) > 14
                else list(rng.permutation(names)[: len(names) // 2 + 1])
            )
            sets = {"Zeta": some, "Omega": names} if len(names) > 2 else {"Omega": names}
        for label, members in sets.items():
            if rng.random() < 0.6:
                keys = [key for key in table if key not in (name, *measures)]
                part = table[table[name].isin(members)].assign(**{name: label})
                table = pd.concat(
                    [table, part.groupby([*keys, name], as_index=False)[measures].sum()]
                )
    return table, measures


@pytest.mark.parametrize("name", ["population", "swab_counts"])
def test_totals_subtotals_and_overlapping_bands_in_random_tables(name):
    stops = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        table, levels = random_table(rng, name == "population")
        assert searched(table, name)[1] == [], seed
        padded, measures = with_totals(table, levels, rng)
        kept, errors = searched(padded, name)
        stops += bool(errors)
        for message in errors:
            row = padded.iloc[int(re.match(r"a\.csv, row (\d+)", message)[1]) - 2]
            assert {"Zeta", "Omega"} & set(row), (seed, message)
        assert errors or list(kept[measures].sum()) == list(table[measures].sum()), seed
    assert stops < 10


def regions(*sizes):
    return pd.DataFrame({"region": [f"r{i}" for i in range(len(sizes))], "population": sizes})


@pytest.mark.parametrize("sizes", [(5000, 5000), (5000, 5000, 3100), (7, 7, 7, 7)])
def test_regions_that_are_merely_equal_are_left_alone(sizes):
    kept, errors = searched(regions(*sizes))
    assert (len(kept), errors) == (len(sizes), [])


def test_a_total_of_rounded_figures_is_found():
    kept, errors = searched(regions(2_657_900, 7_341_200, 5_503_000, 8_962_000, 24_464_200))
    assert len(kept) == 4 or "row 6" in errors[0]


def test_states_among_their_counties_are_found_and_the_counties_alone_are_not():
    rng = np.random.default_rng(1)
    states = np.array_split(rng.lognormal(10.3, 1.4, 3144).astype(int) + 60, 50)
    assert searched(regions(*np.concatenate(states)))[1] == []
    kept, errors = searched(
        regions(*(size for counties in states for size in (counties.sum(), *counties)))
    )
    assert errors or len(kept) == 3144


@pytest.mark.parametrize("bands", [["0-19", "15-39", "40+"], ["0-0", "0-4", "5+"]])
def test_bands_with_no_one_finest_partition_stop(bands):
    (error,) = searched(pd.DataFrame({"age_group": bands, "population": [10, 500, 900]}))[1]
    assert "a.csv, row 3" in error


def test_a_level_in_which_people_are_swabbed_is_no_total(build):
    population = "region,population\nNorth,300\nSouth,700\nEast,1000"
    table = counts(0.05, regions=["North", "South", "East"]).drop(columns="age_group")
    assert not build(swab_counts=table.iloc[::2], population=population).blocked
    lacking = build(swab_counts=table.iloc[::2].query("region != 'East'"), population=population)
    assert "population.csv, row 4, column region" in lacking.findings("error")["possible_total"]


def test_totals_in_an_ignored_column_in_time_and_of_a_region_are_left_out(build):
    labs = [counts(0.05, tested=n).assign(lab=n, span_days=1) for n in (311, 457)]
    keys = ["date", "region", "age_group"]
    both = pd.concat(labs).groupby(keys, as_index=False).sum().assign(lab="National", span_days=1)
    table = pd.concat([*labs, both])
    whole = table.groupby([*keys[1:], "lab"], as_index=False)[["n_tested", "n_positive"]].sum()
    table = pd.concat([table, whole.assign(date="2020-05-01", span_days=21)])
    cells = [row.split(",") for row in POPULATION.split()[1:]]
    population = "region,age_group,local_authority,population\n" + "".join(
        f"{region},{ages},{district},{int(size) * part + extra}\n"
        for region, ages, size in cells
        for district, part, extra in ((f"{region} A", 31, 7), (f"{region} B", 69, 6), ("", 100, 13))
    )
    study = build(swab_counts=table, population=population)
    assert study.value("select sum(n_tested) from intermediate.int_swab_cells") == 84 * 768
    assert study.value("select sum(population) from intermediate.int_population") == 1_000_052
    assert "column lab (311, 457)" in study.findings("warning")["rows_differ_in_ignored_column"]
