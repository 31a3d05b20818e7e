select
    collection,
    age_groups,
    max_age,
    windows,
    reference
from {{ source('serology', 'collections') }}
