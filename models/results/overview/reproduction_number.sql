-- depends_on: {{ ref('input_gate') }}
with sources as (
    {{ no_rows() }}
    {%- for source_name, estimates in parts('reproduction') %}
    union all by name
    select
        '{{ source_name }}' as source,
        *
    from {{ ref(estimates) }}
    where quantity = 'reproduction_number'
    {%- endfor %}
)

select
    source,
    date,
    region,
    estimate,
    lower,
    upper,
    provisional,
    pathogen
from sources
order by all
