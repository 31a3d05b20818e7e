{%- set checked = {
    'local_authority': 'place', 'group': 'place',
} -%}

with typed as (
    select
        {{ row_origin() }},
        local_authority_values.value as local_authority,
        local_authority_values.value_key as local_authority_key,
        group_values.value as "group",
        group_values.value_key as group_key,
        {{ first_fault(checked) }} as fault
    from {{ source('swabs', 'boosted_areas') }} as source
    {{ join_parsed_values('boosted_areas', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed') }}
