-- depends_on: {{ ref('input_gate') }}
select
    incidence.date,
    incidence.region,
    incidence.estimate as incidence,
    incidence.estimate / nullif(lag(incidence.estimate) over both_ways, 0) as incidence_ratio,
    prevalence.estimate as prevalence,
    prevalence.lower as prevalence_lower,
    prevalence.upper as prevalence_upper,
    prevalence.estimate / nullif(lag(prevalence.estimate) over both_ways, 0) as prevalence_ratio
from {{ ref('int_app_incidence') }} as incidence
inner join {{ ref('int_app_prevalence') }} as prevalence
    on
        incidence.date = prevalence.date
        and incidence.region = prevalence.region
        and incidence.has_all_users = prevalence.has_all_users
window
    both_ways as (
        partition by incidence.date, incidence.region order by incidence.has_all_users desc
    )
qualify not incidence.has_all_users
order by all
