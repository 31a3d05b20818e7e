select
    date - horizon_days as reference_date,
    if(outcome = 'positive', 'positivity', outcome || ' positivity') as target,
    horizon_days as horizon,
    date as target_end_date,
    region as location,
    age_group,
    'quantile' as output_type,
    quantile as output_type_id,
    value
from {{ ref('forecast_estimates') }}
where
    horizon_days > 0 and quantile is not null and 'all' in (region, age_group)
    and analysis in (select headline.analysis from {{ ref('headline') }} as headline)
order by all
