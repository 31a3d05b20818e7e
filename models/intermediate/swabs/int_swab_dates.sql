with settings as (
    select * from {{ ref('stg_settings') }}
),

swabs as (
    select
        'visits' as source,
        visit_date as date
    from {{ ref('stg_visits') }} as visits
    where {{ is_sound('visits') }}
    union all
    select
        'swab_counts' as source,
        {{ middle_day('date', 'span_days') }} as date
    from {{ ref('stg_swab_counts') }} as counts
    where {{ is_sound('counts') }}
),

dates as (
    select
        swabs.date,
        count(*) as n_rows,
        coalesce(
            swabs.date < settings.swab_start_date or swabs.date > settings.swab_end_date, false
        ) as is_outside
    from swabs
    inner join {{ ref('int_swab_design') }} as design on swabs.source = design.source
    cross join settings
    group by all
),

strays as (
    {{ stray_dates('(select * from dates where not is_outside)') }}
)

select
    dates.date,
    dates.is_outside,
    strays.date is not null as is_stray
from dates
left join strays on dates.date = strays.date
