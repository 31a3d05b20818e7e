{{ config(materialized='view') }}

{% for input in parts('counted') | map('last') | sum(start=[]) %}
select
    '{{ input }}' as input,
    *
from {{ ref('stg_' ~ input) }} as counts
where {{ is_sound('counts') }}
{% if not loop.last %}union all by name{% endif %}
{% endfor %}
