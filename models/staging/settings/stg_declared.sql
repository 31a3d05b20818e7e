select
    position,
    name,
    is_outcome,
    is_result,
    levels
from {{ source('study_yml', 'declared') }}
