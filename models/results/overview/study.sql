-- depends_on: {{ ref('input_gate') }}
with dates as (
    select max(visit_date) as date from {{ ref('int_visits') }}
    union all
    select max(date + cast(coalesce(span_days, 1) // 2 as integer)) as date
    from {{ ref('int_swab_count_rows') }}
    where status = 'used'
    union all
    select max(if(is_counted, end_date, date)) as date from {{ ref('int_serology_cells') }}
    union all
    select max(date) as date from {{ ref('int_app_calendar') }}
)

select
    name,
    simulated,
    (select max(dates.date) from dates) as data_cutoff,
    as_of,
    app_window_days
from {{ ref('raw_settings') }}
