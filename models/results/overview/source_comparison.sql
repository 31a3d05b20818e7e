-- depends_on: {{ ref('input_gate') }}
with sources as (
    {{ no_rows() }}
    {%- for _, comparisons in parts('comparisons') %}
    union all by name
    select * from {{ ref(comparisons) }}
    {%- endfor %}
)

select
    comparison,
    source,
    date,
    region,
    estimate,
    lower,
    upper,
    coalesce(provisional, false) as provisional,
    measures
from sources
where estimate is not null
order by all
