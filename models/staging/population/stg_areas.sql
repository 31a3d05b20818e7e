{%- set checked = with_predictors({
    'local_authority': 'place', 'region': 'place', 'name': 'place', 'upper_tier': 'place',
    'upper_tier_name': 'place', 'nhs_region': 'place',
}) -%}

with typed as (
    select
        {{ row_origin() }},
        local_authority_values.value as local_authority,
        local_authority_values.value_key as local_authority_key,
        region_values.value as region,
        region_values.value_key as region_key,
        name_values.value as name,
        name_values.value_key as name_key,
        upper_tier_values.value as upper_tier,
        upper_tier_values.value_key as upper_tier_key,
        upper_tier_name_values.value as upper_tier_name,
        upper_tier_name_values.value_key as upper_tier_name_key,
        nhs_region_values.value as nhs_region,
        nhs_region_values.value_key as nhs_region_key,
        cast(list_value(
            {%- for name in checked if name.startswith('predictor_') %}
            {{ name }}_values.value{{ ',' if not loop.last }}
            {%- endfor %}
        ) as double[]) as predictors,
        {{ first_fault(checked) }} as fault
    from {{ source('population', 'areas') }} as source
    {{ join_parsed_values('areas', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed') }}
