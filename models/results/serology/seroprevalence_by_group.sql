select
    collection,
    assay,
    start_date,
    end_date,
    factor,
    level,
    {{ prevalence_columns() }}
from {{ ref('serology_adjusted') }}
where factor != 'period'
order by all
