select
    case
        when count(*) = 0 then true
        else error(e'mend the inputs first.\n' || string_agg(message, e'\n' order by message))
    end as passed
from {{ ref('findings') }}
where severity = 'error'
