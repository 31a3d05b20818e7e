with judged as (
    select
        pairs.*,
        one.district,
        other.district as neighbour_district,
        {{ staged_verdict('pairs') }} as verdict
    from {{ ref('stg_area_neighbours') }} as pairs
    left join {{ ref('int_districts') }} as one on pairs.local_authority_key = one.spelling_key
    left join {{ ref('int_districts') }} as other on pairs.neighbour_key = other.spelling_key
)

{{ with_status('judged') }}
