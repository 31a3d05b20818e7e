with people as (
    select
        region,
        age_from,
        sex,
        cast(sum(population) as double) as population
    from {{ ref('int_app_population') }}
    group by all
),

counts as (
    select * from {{ ref('int_app_daily') }}
    union all by name
    select * from people
),

windows as (
    {{ over_trailing_window(
        'counts', ['region', 'age_from', 'sex'],
        ['n_active', 'n_newly_sick', 'n_tested', 'n_positive']
    ) }}
),

-- Each cell borrows one sick user's worth of time, and one test, from its region. That fills empty
-- cells, and keeps a cell with no positives from seeming certain.
cells as (
    select
        windows.date,
        windows.region,
        people.population,
        (regional.n_newly_sick + 0.5) / nullif(regional.n_active, 0) as regional_rate,
        (regional.n_positive + 0.5) / (nullif(regional.n_tested, 0) + 1) as regional_share,
        (windows.n_newly_sick + 1) / (windows.n_active + 1 / regional_rate) as rate,
        rate * rate / (windows.n_newly_sick + 1) as rate_variance,
        (windows.n_positive + regional_share) / (windows.n_tested + 1) as share,
        share * (1 - share) / (windows.n_tested + 2) as share_variance,
        people.population / regional.population / settings.app_symptomatic_share as weight
    from windows
    inner join people
        on
            windows.region = people.region
            and windows.age_from = people.age_from
            and windows.sex = people.sex
    inner join {{ ref('int_app_incidence') }} as regional
        on windows.date = regional.date and windows.region = regional.region
    cross join {{ ref('stg_settings') }} as settings
    where regional.has_all_users
)

-- Single precision, so that the order of the sums cannot reach the draws.
select
    date,
    region,
    cast(sum(population) as float) as population,
    cast(sum(weight * rate * share) as float) as mean,
    cast(sum(
        weight * weight
        * ((rate * rate + rate_variance) * share_variance + share * share * rate_variance)
    ) as float) as variance
from cells
group by all
