{% for model in ['int_input_findings'] + parts('findings') | map('last') | sum(start=[]) %}
select
    severity,
    input,
    finding,
    message
from {{ ref(model) }}
union all
{% endfor %}
select
    if(on_failure = 'block', 'error', 'warning') as severity,
    suite as input,
    expectation as finding,
    suite || ': ' || message as message
from {{ ref('input_checks') }}
where not success
