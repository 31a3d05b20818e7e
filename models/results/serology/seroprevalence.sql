select
    collection,
    assay,
    level as region,
    start_date,
    end_date,
    {{ prevalence_columns() }}
from {{ ref('serology_adjusted') }}
where factor = 'period'
order by all
