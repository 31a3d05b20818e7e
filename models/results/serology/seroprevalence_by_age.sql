select
    collection,
    assay,
    model,
    age,
    estimate,
    lower,
    upper
from {{ ref('serology_estimates') }}
where quantity = 'by_age'
order by all
