{# Fails with the messages of a relation's rows. A failed data test would show only their number. #}
{% macro gate(faults, heading) -%}
select
    case
        when count(*) = 0 then true
        else error(e'{{ heading }}\n' || string_agg(message, e'\n' order by message))
    end as passed
from {{ faults }}
{%- endmacro %}
