select
    pathogen,
    date,
    region,
    variant,
    estimate,
    lower,
    upper
from {{ ref('variant_estimates') }}
where quantity = 'share'
order by all
