select
    input,
    reason,
    count(*) as n_rows
from {{ ref('int_row_statuses') }}
where status = 'excluded'
group by all
order by all
