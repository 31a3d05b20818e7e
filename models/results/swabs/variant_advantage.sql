select
    pathogen,
    variant,
    reference,
    method,
    date,
    estimate,
    lower,
    upper,
    relative_r
from {{ ref('variant_estimates') }}
where quantity = 'advantage'
order by all
