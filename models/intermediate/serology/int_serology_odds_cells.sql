{%- set factors = ['ethnicity', 'region', 'age_group'] -%}

with cells as (
    select
        collection,
        assay,
        {{ factors | join(', ') }},
        cast(sum(n_tested) as bigint) as n_tested,
        cast(sum(n_positive) as bigint) as n_positive
    from {{ ref('int_serology_cells') }}
    group by all
)

select
    {%- for factor in factors %}
    min(cells.{{ factor }}) filter (
        {{ match_key('cells.' ~ factor) }} = {{ match_key('collections.reference.' ~ factor) }}
    ) over (partition by cells.collection, cells.assay) as reference_{{ factor }},
    {%- endfor %}
    cells.*
from cells
inner join {{ ref('int_serology_collections') }} as collections
    on cells.collection = collections.collection
