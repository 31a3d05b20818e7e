-- depends_on: {{ ref('input_gate') }}
with fits as (
    {{ no_rows() }}
    {%- for _, fits in parts('fits') %}
    union all by name
    select * from {{ ref(fits) }}
    {%- endfor %}
)

select
    fit,
    analysis,
    max_rhat,
    min_ess,
    divergences,
    design_effect,
    seconds,
    converged,
    reused,
    folder,
    note,
    min_tail_ess,
    engine,
    approximation_error
from fits
order by fit
