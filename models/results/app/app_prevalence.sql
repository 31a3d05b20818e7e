-- depends_on: {{ ref('input_gate') }}
select
    date,
    region,
    estimate,
    lower,
    upper,
    estimate * population as cases
from {{ ref('int_app_prevalence') }}
where has_all_users
order by all
