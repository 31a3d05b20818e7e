{{ config(materialized='ephemeral') }}

select
    *,
    'ever_infected' as comparison,
    format('serology: {}, {}', collection, assay) as source,
    'People of the sampled ages who have antibodies. Those whose antibodies have waned, or are yet '
    || 'to form, are not counted.' as measures,
    {{ middle_day('start_date', 'end_date - start_date + 1') }} as date
from {{ ref('seroprevalence_weighted') }}
where method = 'mrp' and age_group = 'all' and sex = 'all'
union all by name
select
    *,
    'ever_infected' as comparison,
    format('serology: {}, {}, allowing for waning', collection, assay) as source,
    'People of the sampled ages who were infected until some weeks before, waned or not.'
        as measures
from {{ ref('seroprevalence_trend') }}
where measure = 'ever_infected' and age_group = 'all'
