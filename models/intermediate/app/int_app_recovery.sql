{%- set shape, scale = 2.595, 4.48 -%}

with spells as (
    select * from {{ ref('int_app_spells') }}
),

days as (
    select
        cast(days.day as integer) as day,
        count(*) filter (spells.days_followed >= days.day) as n_at_risk,
        count(*) filter (spells.has_recovered and spells.days_followed = days.day) as n_recovered
    from range(31) as days (day)
    left join spells on true
    group by days.day
),

-- The default gamma's distribution function, from its power series. Its shape and scale come
-- second-hand from the COVID Symptom Study's reports, and were not fitted to any data here.
published as (
    select
        days.day,
        sum(
            pow(days.day / {{ scale }}, {{ shape }} + terms.n) * exp(-days.day / {{ scale }})
            / gamma({{ shape }} + terms.n + 1)
        ) as recovered_share
    from days
    cross join range(50) as terms (n)
    group by days.day
)

select
    days.day,
    days.n_at_risk,
    if(sum(days.n_recovered) over () >= settings.app_min_recovery_cases, 'kaplan_meier', 'gamma')
        as method,
    round(
        case
            when days.day = 30 then 1
            when method = 'gamma' then published.recovered_share
            else 1 - product(1 - days.n_recovered / greatest(days.n_at_risk, 1)) over so_far
        end,
        10
    ) as recovered_share
from days
inner join published on days.day = published.day
cross join {{ ref('stg_settings') }} as settings
window so_far as (order by days.day)
