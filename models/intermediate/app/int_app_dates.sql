with dates as (
    select
        cast(value as date) as date,
        sum(n_rows) as n_rows
    from {{ ref('stg_values') }}
    where input = 'app_reports' and column_name = 'reported_at' and value is not null
    group by all
),

strays as (
    {{ stray_dates('dates') }}
)

select
    dates.date,
    false as is_outside,
    strays.date is not null as is_stray
from dates
left join strays on dates.date = strays.date
