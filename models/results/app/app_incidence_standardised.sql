select
    standardised.date,
    standardised.region,
    standardised.estimate,
    standardised.lower,
    standardised.upper,
    standardised.estimate * crude.population as cases
from {{ ref('app_standardised') }} as standardised
inner join {{ ref('int_app_incidence') }} as crude
    on standardised.date = crude.date and standardised.region = crude.region and crude.has_all_users
order by all
