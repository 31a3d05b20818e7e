select
    region,
    age,
    date,
    estimate,
    lower,
    upper
from {{ ref('swab_estimates') }}
where quantity = 'age_surface'
order by all
