-- depends_on: {{ ref('input_gate') }}
select
    analysis,
    is_run,
    lacking
from {{ ref('int_swab_plan') }}
where exists (select 1 from {{ ref('int_swab_cells') }})
order by all
