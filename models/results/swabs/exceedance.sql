select
    analysis,
    outcome,
    date,
    region,
    threshold,
    value as probability
from {{ ref('forecast_estimates') }}
where threshold is not null
order by all
