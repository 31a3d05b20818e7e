with daily as (
    select * from {{ with_margins(ref('int_app_daily'), ['region']) }}
),

regions as (
    select distinct region from daily
)

select
    days.date,
    regions.region,
    cast(coalesce(sum(daily.n_active), 0) as bigint) as n_active,
    cast(coalesce(sum(daily.n_newly_sick), 0) as bigint) as n_newly_sick,
    cast(coalesce(sum(daily.n_positive), 0) as bigint) as n_positive,
    cast(coalesce(sum(daily.n_tested - daily.n_positive), 0) as bigint) as n_negative
from {{ ref('int_app_calendar') }} as days
cross join regions
left join daily on days.date = daily.date and regions.region = daily.region
group by all
