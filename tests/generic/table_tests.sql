{% test unique_key(model, columns, nullable=['pathogen']) %}
select {{ columns | join(', ') }}
from {{ model }}
group by all
having count(*) > 1 or {{ columns | reject('in', nullable) | join(' is null or ') }} is null
{% endtest %}

{% test holds(model, condition) %}
select *
from {{ model }}
where ({{ condition }}) is not true
{% endtest %}

{% test ordered_interval(model, minimum="'-inf'", maximum="'inf'") %}
select *
from {{ model }}
where (
    {{ minimum }} <= lower and lower <= estimate and estimate <= upper and upper <= {{ maximum }}
    and isfinite(upper)
) is not true
{% endtest %}
