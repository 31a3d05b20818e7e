-- depends_on: {{ ref('empty_results') }}
{% for table in result_tables() %}
select
    '{{ table }}' as suite,
    '{{ ref(table) }}' as relation
{% if not loop.last %}union all{% endif %}
{% endfor %}
