{% for stage in ['input', 'result'] %}
select
    '{{ stage }}' as stage,
    suite,
    expectation,
    on_failure,
    success,
    n_unexpected,
    description,
    message
from {{ ref(stage ~ '_checks') }}
{% if not loop.last %}union all{% endif %}
{% endfor %}
