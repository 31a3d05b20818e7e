select
    model,
    age,
    estimate,
    lower,
    upper
from {{ ref('swab_estimates') }}
where quantity = 'risk_age'
order by all
