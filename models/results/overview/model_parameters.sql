-- depends_on: {{ ref('input_gate') }}
with sources as (
    {{ no_rows() }}
    {%- for _, estimates in parts('estimates') %}
    union all by name
    select * from {{ ref(estimates) }}
    where quantity = 'parameter'
    {%- endfor %}
)

select
    fit,
    parameter,
    level,
    estimate,
    lower,
    upper,
    rhat,
    ess_bulk,
    ess_tail
from sources
order by all
