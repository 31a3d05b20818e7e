select
    pathogen,
    region,
    variant,
    date,
    estimate as share,
    probability_increasing,
    half_date,
    half_date_lower,
    half_date_upper,
    is_masked,
    n_sequenced
from {{ ref('variant_estimates') }}
where quantity = 'summary'
order by all
