{{ config(materialized='ephemeral') }}

select
    *,
    'prevalence' as comparison,
    'swabs' as source,
    'People who would test positive, with or without symptoms.' as measures
from {{ ref('positivity') }}
where
    age_group = 'all' and outcome = {{ first_outcome() }}
    and analysis in (select analysis from {{ ref('headline') }})
union all by name
select
    *,
    'incidence' as comparison,
    'swabs' as source,
    'New infections a day, with or without symptoms, by the day of infection.' as measures
from {{ ref('incidence') }}
where age_group = 'all' and pathogen is not distinct from {{ pathogen_of(first_outcome()) }}
union all by name
select
    *,
    'ever_infected' as comparison,
    'swabs' as source,
    'People infected since the first swab, and so not before it.' as measures
from {{ ref('incidence_estimates') }}
where quantity = 'cumulative' and outcome = {{ first_outcome() }}
