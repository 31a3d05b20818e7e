import duckdb

from episurvey.report.source import Source
from episurvey.swabs.report.variants import points


def test_a_masked_rise_is_told_where_another_pathogen_has_no_curve():
    """Without a curve `is_masked` is null, which changes the type of the whole column."""
    with duckdb.connect() as connection:
        connection.execute("""
            create schema results;
            create table results.variant_summary as
            select *, 'all' as region, date '2021-01-01' as date, null::date as half_date,
                0.2::double as share, 1::double as probability_increasing
            from (values ('Flu', 'H3', null), ('RSV', 'B', true)) t(pathogen, variant, is_masked);
            create table results.variant_advantage (
                pathogen text, variant text, method text, reference text,
                estimate double, lower double, upper double
            )
        """)
        assert points(Source(connection, None)) == [
            "The variant H3 of Flu is gaining: it is 20.0% of positives.",
            "The variant B of RSV is rising, though the total is not: it is 20.0% of positives.",
        ]
