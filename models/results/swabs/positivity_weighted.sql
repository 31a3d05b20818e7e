select
    {{ first_outcome() }} as outcome,
    start_date,
    end_date,
    method,
    region,
    age_group,
    sex,
    estimate,
    lower,
    upper,
    standard_error,
    n_tested,
    n_positive,
    design_effect,
    degrees_of_freedom
from {{ ref('swab_design_estimates') }}
order by all
