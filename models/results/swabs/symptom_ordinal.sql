select
    outcome as transition,
    factor,
    level,
    estimate,
    lower,
    upper,
    lower_clustered,
    upper_clustered
from {{ ref('swab_estimates') }}
where quantity = 'ordinal'
order by all
