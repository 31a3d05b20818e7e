{{ config(materialized='view') }}

select visits.*
from {{ ref('int_visit_levels') }} as visits
cross join {{ ref('stg_settings') }} as settings
where
    visits.age between 16 and 74
    and visits.date >= coalesce(settings.risk_start_date, visits.date)
    and visits.date <= coalesce(settings.risk_end_date, visits.date)
