with repeats as (
    {{ find_repeats(
        ref('stg_areas'), 'local_authority_key', 'region_key, name_key, upper_tier_key, nhs_region_key'
    ) }}
),

judged as (
    select
        areas.*,
        coalesce(
            {{ staged_verdict('areas') }}, {{ repeat_verdict('repeats', "'local_authority'") }}
        ) as verdict
    from {{ ref('stg_areas') }} as areas
    left join repeats
        on areas.file_number = repeats.file_number and areas.row_number = repeats.row_number
)

{{ with_status('judged') }}
