select
    collection,
    assay,
    model,
    year,
    age,
    estimate,
    lower,
    upper,
    elpd as elpd_difference
from {{ ref('serology_estimates') }}
where quantity = 'force'
order by all
