-- depends_on: {{ ref('result_gate') }}
-- A failure's message can quote people's values, and its count of rows can be a small one.
select
    stage,
    suite,
    expectation,
    on_failure,
    success,
    description
from {{ ref('expectations') }}
