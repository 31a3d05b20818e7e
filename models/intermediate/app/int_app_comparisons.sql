{{ config(materialized='ephemeral') }}

select
    *,
    'prevalence' as comparison,
    'app' as source,
    'People with a symptomatic infection who have not yet recovered.' as measures
from {{ ref('app_prevalence') }}
union all by name
select
    *,
    'incidence' as comparison,
    'app' as source,
    'New symptomatic infections a day, averaged over a trailing window.' as measures
from {{ ref('app_incidence') }}
