select
    model,
    factor as parameter,
    estimate,
    lower,
    upper
from {{ ref('swab_estimates') }}
where quantity = 'risk_parameter'
order by all
