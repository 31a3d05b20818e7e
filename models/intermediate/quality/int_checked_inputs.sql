-- The suites also read these.
{%- for _, models in parts('also_checked') %}
-- depends_on: {% for model in models %}{{ ref(model) }} {% endfor %}
{%- endfor %}
{% for _, input, rows in inputs() %}
select
    '{{ input }}' as suite,
    '{{ ref(rows) }}' as relation
{% if not loop.last %}union all{% endif %}
{% endfor %}
