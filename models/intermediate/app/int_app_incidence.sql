{%- set measures = ['n_active', 'n_newly_sick', 'n_tested', 'n_positive'] -%}

with people as (
    select
        region,
        cast(sum(population) as double) as population
    from {{ with_margins(ref('int_app_population'), ['region']) }}
    group by all
),

-- The population adds a row with no date, so that a region without users still has a series.
counts as (
    select
        unnest([true, false]) as has_all_users,
        date,
        region,
        was_sick_at_sign_up,
        {{ measures | join(', ') }}
    from {{ with_margins(ref('int_app_daily'), ['region']) }}
    union all by name
    select
        unnest([true, false]) as has_all_users,
        region
    from people
),

kept as (
    select * from counts
    where has_all_users or was_sick_at_sign_up is not true
),

windows as (
    {{ over_trailing_window('kept', ['has_all_users', 'region'], measures) }}
),

rates as (
    select
        windows.*,
        people.population,
        windows.n_newly_sick / nullif(windows.n_active, 0) / settings.app_symptomatic_share
            as sick_rate
    from windows
    inner join people on windows.region = people.region
    cross join {{ ref('stg_settings') }} as settings
)

select
    * exclude (sick_rate),
    sick_rate * n_positive / nullif(n_tested, 0) as estimate,
    sick_rate * {{ wilson('n_positive', 'n_tested', -1) }} as lower,
    sick_rate * {{ wilson('n_positive', 'n_tested', 1) }} as upper
from rates
