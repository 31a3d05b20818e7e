with given as (
    select
        'visits' as source,
        count(*) as n_rows,
        true as has_region,
        true as has_age,
        count(sex) > 0 as has_sex,
        count(local_authority) > 0 as has_districts
    from {{ ref('stg_visits') }} as visits
    where {{ is_sound('visits') }}
    union all
    select
        'swab_counts' as source,
        count(*) as n_rows,
        count(coalesce(region, local_authority)) > 0 as has_region,
        count(age_group) > 0 as has_age,
        count(sex) > 0 as has_sex,
        count(local_authority) > 0 as has_districts
    from {{ ref('stg_swab_counts') }} as counts
    where {{ is_sound('counts') }}
),

population as (
    select
        count(age_from) > 0 as has_age,
        count(sex) > 0 as has_sex
    from {{ ref('int_population') }}
)

select
    given.source,
    given.has_age,
    given.has_sex,
    given.has_region as uses_region,
    given.has_districts as uses_districts,
    given.has_age and population.has_age as uses_age,
    given.has_sex and population.has_sex as uses_sex
from given
cross join population
-- Counts may be tallies of the same visits, so the two are never added.
order by given.n_rows = 0, given.source != 'visits'
limit 1
