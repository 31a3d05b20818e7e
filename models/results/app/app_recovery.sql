-- depends_on: {{ ref('input_gate') }}
select
    day,
    recovered_share,
    n_at_risk,
    method
from {{ ref('int_app_recovery') }}
where exists (select 1 from {{ ref('int_app_calendar') }})
order by all
