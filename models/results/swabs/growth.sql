select
    analysis,
    outcome,
    date,
    region,
    age_group,
    estimate,
    lower,
    upper,
    ln(2) / nullif(estimate, 0) as doubling_days,
    probability_positive as probability_increasing
from {{ ref('swab_estimates') }}
where quantity = 'growth'
order by all
