select
    outcome as transition,
    factor,
    level,
    estimate,
    lower,
    upper
from {{ ref('swab_estimates') }}
where quantity = 'ordinal'
order by all
