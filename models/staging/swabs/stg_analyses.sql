select
    analysis,
    baseline,
    is_named,
    needs,
    outcomes,
    precedence,
    is_own,
    terms
from {{ source('swabs', 'analyses') }}
