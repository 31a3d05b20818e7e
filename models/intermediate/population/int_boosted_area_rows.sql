with repeats as (
    {{ find_repeats(
        ref('stg_boosted_areas'), 'local_authority_key', 'group_key'
    ) }}
),

judged as (
    select
        areas.*,
        coalesce(
            {{ staged_verdict('areas') }}, {{ repeat_verdict('repeats', "'local_authority'") }}
        ) as verdict
    from {{ ref('stg_boosted_areas') }} as areas
    left join repeats
        on areas.file_number = repeats.file_number and areas.row_number = repeats.row_number
)

{{ with_status('judged') }}
