select
    date,
    region,
    estimate,
    lower,
    upper,
    {{ symptoms_are_provisional('date') }} as provisional
from {{ ref('symptom_share_estimates') }}
order by all
