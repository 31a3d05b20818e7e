{#
    The dates that look mistyped, from a relation of `date` and `n_rows`.

    Long gaps cut the dates into runs. A run strays if it has at most a hundredth of the largest
    run's rows, or if it is one date, over a year from any other, beside a run of three or more.
#}
{% macro stray_dates(dates) -%}
with gaps as (
    select
        dated.date,
        dated.n_rows,
        settings.max_date_gap_days,
        dated.date - lag(dated.date) over (order by dated.date) as days_before,
        lead(dated.date) over (order by dated.date) - dated.date as days_after
    from {{ dates }} as dated
    cross join {{ ref('stg_settings') }} as settings
),

numbered as (
    select *, count(*) filter (days_before > max_date_gap_days) over (order by date) as run
    from gaps
),

runs as (
    select
        *,
        sum(n_rows) over (partition by run) as run_rows,
        count(*) over (partition by run) as run_dates
    from numbered
)

select date
from runs
qualify
    run_rows <= max(run_rows) over () / 100
    or (run_dates = 1 and least(days_before, days_after) > 365 and max(run_dates) over () >= 3)
{%- endmacro %}
