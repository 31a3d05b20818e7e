{% for subject in ['input', 'swab', 'serology', 'app'] %}
select
    severity,
    input,
    finding,
    message
from {{ ref('int_' ~ subject ~ '_findings') }}
{% if not loop.last %}union all{% endif %}
{% endfor %}
