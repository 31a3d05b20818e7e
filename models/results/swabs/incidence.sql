select
    traced.date,
    traced.region,
    traced.age_group,
    traced.estimate,
    traced.lower,
    traced.upper,
    traced.estimate * positivity.population as infections,
    traced.provisional,
    traced.pathogen
from {{ ref('incidence_estimates') }} as traced
inner join {{ ref('positivity') }} as positivity
    on
        positivity.analysis in (select headline.analysis from {{ ref('headline') }} as headline)
        and traced.outcome = positivity.outcome
        and traced.date = positivity.date
        and traced.region = positivity.region
        and traced.age_group = positivity.age_group
where traced.quantity = 'incidence'
order by all
