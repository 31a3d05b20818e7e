-- The suites also read these.
-- depends_on: {{ ref('int_swab_cells') }} {{ ref('int_swab_population') }}
-- depends_on: {{ ref('int_serology_cells') }} {{ ref('int_app_daily') }}
{% for input, rows in input_models().items() %}
select
    '{{ input }}' as suite,
    '{{ ref(rows) }}' as relation
{% if not loop.last %}union all{% endif %}
{% endfor %}
