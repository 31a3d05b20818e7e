-- depends_on: {{ ref('result_gate') }}
-- A finding's message can quote people's values. Those that name a default quote none.
select distinct
    severity,
    input,
    finding,
    if(starts_with(finding, 'default_'), split_part(message, '. ', 1), null) as default_used
from {{ ref('findings') }}
