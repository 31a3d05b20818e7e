select
    analysis,
    outcome,
    date,
    region,
    age_group,
    horizon_days,
    max(value) filter (quantile = 0.5) as estimate,
    max(value) filter (quantile = 0.025) as lower,
    max(value) filter (quantile = 0.975) as upper,
    max(value) filter (quantile = 0.25) as lower_50,
    max(value) filter (quantile = 0.75) as upper_50
from {{ ref('forecast_estimates') }}
where horizon_days > 0
group by all
order by all
