{{ config(materialized='view') }}

{% for input, rows in input_models().items() %}
select
    '{{ input }}' as input,
    file_number,
    file,
    row_number,
    status,
    fault_column,
    fault_value,
    reason
from {{ ref(rows) }}
{% if not loop.last %}union all{% endif %}
{% endfor %}
