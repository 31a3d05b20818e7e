with sources as (
    select
        'swabs' as source,
        *
    from {{ ref('incidence_estimates') }}
    where quantity = 'reproduction_number'
    union all by name
    select
        'app' as source,
        *
    from {{ ref('app_reproduction_estimates') }}
)

select
    source,
    date,
    region,
    estimate,
    lower,
    upper,
    provisional
from sources
order by all
