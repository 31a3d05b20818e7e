select
    analysis,
    date,
    1 - positivity.estimate as estimate,
    1 - positivity.upper as lower,
    1 - positivity.lower as upper
from {{ ref('positivity') }} as positivity
where
    analysis in ('main', 'paper') and region = 'all' and age_group = 'all'
    and outcome = {{ first_outcome() }}
qualify row_number() over (partition by analysis order by positivity.estimate, date) = 1
order by all
