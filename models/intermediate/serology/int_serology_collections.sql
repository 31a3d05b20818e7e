with collections as (
    select coalesce(collection, 'all') as collection from {{ ref('stg_serology_samples') }}
    union
    select coalesce(collection, 'all') as collection from {{ ref('stg_serology_counts') }}
)

select
    collections.collection,
    settings.* exclude (collection)
from collections
inner join {{ ref('stg_collections') }} as settings
    on coalesce(lower(settings.collection) = collections.collection, true)
qualify row_number() over (partition by collections.collection order by settings.collection) = 1
