select
    pathogen,
    date,
    region,
    variant,
    estimate,
    lower,
    upper,
    growth,
    growth_lower,
    growth_upper
from {{ ref('variant_estimates') }}
where quantity = 'positivity'
order by all
