{{ config(materialized='view') }}

{% for _, input, rows in inputs() %}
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
