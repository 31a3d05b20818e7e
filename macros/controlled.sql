{# A table as it may be published. #}
{% macro controlled(table) -%}
-- depends_on: {{ ref(table) }}
select unnest(controlled."{{ table }}")
from {{ ref('disclosure_control') }} as controlled
where controlled.table_name = '{{ table }}'
{%- endmacro %}
