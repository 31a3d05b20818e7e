select
    collection,
    assay,
    parameter,
    estimate,
    lower,
    upper
from {{ ref('serology_estimates') }}
where quantity = 'mixture'
order by all
