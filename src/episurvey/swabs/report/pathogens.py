"""Several pathogens: side by side, and then each as if it were the study's only one."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from episurvey.report.charts import curves
from episurvey.report.parts import (
    NO_SECTION,
    Section,
    Table,
    between,
    chance,
    day,
    roughly,
    words,
)
from episurvey.report.source import NATIONAL, Source
from episurvey.swabs.report.points import TRENDS
from episurvey.text import percent
from episurvey.warehouse.connection import literal

Part = TypeVar("Part")
_LATEST = (
    "from results.headline where region = 'all' order by probability_increasing desc, pathogen"
)
_COLUMNS = """
    select table_name, list(column_name) from duckdb_columns()
    where column_name in ('outcome', 'pathogen') and schema_name = 'main' group by all
"""


def names(read: Source) -> list[str]:
    """The study's named pathogens, the likeliest to be rising first."""
    if "pathogen" not in read("from results.headline limit 0"):
        return []
    rows = read("""
        from (select distinct pathogen from results.observed_weekly where pathogen is not null)
        left join (from results.headline where region = 'all') using (pathogen)
        order by probability_increasing desc, pathogen
    """)
    return list(rows["pathogen"])


def of_one(read: Source, name: str) -> Source:
    """The results as if this were the only pathogen, with its outcome renamed `positive`."""
    others = ", ".join(map(literal, {*names(read)} - {name})) or "''"
    stand_ins = {}
    for table, columns in read.connection.sql(_COLUMNS).fetchall():
        if "pathogen" in columns:
            stand_ins[table] = (
                f"from results.{table} where coalesce(pathogen, '') not in ({others})"
            )
        else:
            stand_ins[table] = (
                f"select * replace (if(outcome = {literal(name)}, 'positive', outcome) as outcome) "
                f"from results.{table} where coalesce(outcome, '') not in ({others})"
            )
    return replace(read, stand_ins=stand_ins)


def for_each(*makers: Callable[[Source], Section]) -> Callable[[Source], list[Section]]:
    """Repeats these sections for each pathogen."""

    def sections(read: Source) -> list[Section]:
        found = names(read)
        if len(found) < 2:
            source = of_one(read, found[0]) if found else read
            return [make(source) for make in makers]
        sources = {name: of_one(read, name) for name in found}
        made = ((name, make(source)) for name, source in sources.items() for make in makers)
        return [replace(section, title=f"{name}: {section.title}") for name, section in made]

    return sections


def if_alone(make: Callable[[Source], Part], nothing: Part) -> Callable[[Source], Part]:
    """For a part of the report that is replaced by `nothing` if there are several pathogens."""

    def part(read: Source) -> Part:
        found = names(read)
        return nothing if len(found) > 1 else make(of_one(read, found[0]) if found else read)

    return part


def points(read: Source) -> list[str]:
    if len(names(read)) < 2:
        return []
    table = read(_LATEST)
    rows = list(table.itertuples())
    trends = "; ".join(
        f"{row.pathogen} {TRENDS.get(row.trend, 'shows no clear trend')}" for row in rows
    )
    found = [f"{trends[0].upper()}{trends[1:]}."] if rows else []
    found += [
        f"{row.pathogen}: about 1 in {roughly(row.one_in)} people on {day(row.date)}, or "
        f"{percent(row.estimate)} (95% interval {between(row)})."
        for row in rows
    ]
    lacking = [name for name in names(read) if name not in set(table["pathogen"])]
    return found + [
        f"{name} has no estimate: its positives are too few, or its fit failed." for name in lacking
    ]


def side_by_side(read: Source) -> Section:
    if len(names(read)) < 2:
        return NO_SECTION
    daily = read(f"""
        select curves.*, pathogen as panel from results.positivity as curves
        inner join (
            select analysis, pathogen, probability_increasing from results.headline
            where region = 'all'
        ) using (analysis)
        where outcome = pathogen and {NATIONAL} order by probability_increasing desc, pathogen, date
    """)
    latest = read(_LATEST)
    rows = [
        (
            row.pathogen,
            percent(row.estimate),
            between(row),
            words(row.trend),
            chance(row.probability_increasing),
        )
        for row in latest.itertuples()
    ]
    return Section(
        "The pathogens side by side",
        "The share of people who would test positive for each. Shaded bands are 95% intervals.",
        [
            curves("Testing positive", "", daily),
            Table(
                "The latest day",
                ("Pathogen", "Estimate", "95% interval", "Trend", "Chance of a rise"),
                rows,
            ),
        ],
    )
