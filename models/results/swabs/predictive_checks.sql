select
    analysis,
    outcome,
    date as week_start,
    region,
    age_group,
    n_positive / n_tested as observed,
    estimate,
    lower,
    upper,
    observed between lower - 1e-9 and upper + 1e-9 as is_inside
from {{ ref('swab_estimates') }}
where quantity = 'check'
order by all
