select
    collection,
    assay,
    quantity as measure,
    date,
    region,
    age_group,
    estimate,
    lower,
    upper
from {{ ref('serology_estimates') }}
where quantity in ('seropositive', 'ever_infected')
order by all
