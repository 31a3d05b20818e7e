{% for subject in ['input', 'swab', 'analysis', 'serology', 'app'] %}
select
    severity,
    input,
    finding,
    message
from {{ ref('int_' ~ subject ~ '_findings') }}
{% if not loop.last %}union all{% endif %}
{% endfor %}
union all
select
    if(on_failure = 'block', 'error', 'warning') as severity,
    suite as input,
    expectation as finding,
    suite || ': ' || message as message
from {{ ref('input_checks') }}
where not success
