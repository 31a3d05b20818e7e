select
    collection,
    assay,
    factor,
    level,
    estimate,
    lower,
    upper,
    is_reference,
    cast(n_tested as bigint) as n_tested,
    cast(n_positive as bigint) as n_positive,
    n_positive / n_tested as observed,
    note
from {{ ref('serology_odds') }}
order by all
