select
    factor,
    level,
    age_group,
    date,
    estimate,
    lower,
    upper
from {{ ref('swab_estimates') }}
where quantity = 'risk_trend'
order by all
