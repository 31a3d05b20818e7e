select
    analysis,
    outcome,
    date,
    region,
    factor,
    level,
    estimate,
    lower,
    upper,
    {{ people('population') }} as population,
    cast(n_tested as bigint) as n_tested,
    cast(n_positive as bigint) as n_positive
from {{ ref('swab_estimates') }}
where quantity = 'group_positivity'
order by all
