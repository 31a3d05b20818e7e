{%- set schemas = {
    'results': result_tables(), 'quality': ['input_summary', 'findings', 'expectations'],
} -%}
{% for schema_name, tables in schemas.items() %}
{%- for table in tables %}
select
    '{{ schema_name }}' as schema_name,
    '{{ table }}' as table_name,
    '{{ ref("published_" ~ table) }}' as relation
{% if not loop.last %}union all{% endif %}
{%- endfor %}
{% if not loop.last %}union all{% endif %}
{% endfor %}
