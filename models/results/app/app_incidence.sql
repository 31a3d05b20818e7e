-- depends_on: {{ ref('input_gate') }}
select
    date,
    region,
    n_active,
    n_newly_sick,
    n_tested,
    n_positive,
    estimate,
    lower,
    upper,
    estimate * population as cases
from {{ ref('int_app_incidence') }}
where has_all_users
order by all
