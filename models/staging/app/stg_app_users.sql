{%- set checked = {
    'user_id': 'needed_id', 'year_of_birth': 'integer', 'sex': 'word', 'region': 'place',
    'nhs_region': 'place', 'local_authority': 'place',
} -%}

with typed as (
    select
        {{ row_origin() }},
        {{ identifier('source.user_id') }} as user_id,
        year_of_birth_values.value as year_of_birth,
        sex_values.value as sex,
        region_values.value as region,
        region_values.value_key as region_key,
        nhs_region_values.value as nhs_region,
        nhs_region_values.value_key as nhs_region_key,
        local_authority_values.value as local_authority,
        local_authority_values.value_key as local_authority_key,
        {{ first_fault(checked) }} as fault
    from {{ source('app', 'app_users') }} as source
    {{ join_parsed_values('app_users', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed') }}
