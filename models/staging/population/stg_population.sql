{%- set checked = with_declared({
    'population': 'size', 'region': 'place', 'nhs_region': 'place', 'local_authority': 'place',
    'sex': 'word', 'ethnicity': 'word', 'age': 'age_group', 'age_from': 'age', 'age_to': 'age',
    'age_group': 'age_group',
}) -%}

with typed as (
    select
        {{ row_origin() }},
        population_values.value as population,
        region_values.value as region,
        region_values.value_key as region_key,
        nhs_region_values.value as nhs_region,
        nhs_region_values.value_key as nhs_region_key,
        local_authority_values.value as local_authority,
        local_authority_values.value_key as local_authority_key,
        sex_values.value as sex,
        ethnicity_values.value as ethnicity,
        age_values.value as age,
        age_from_values.value as age_from,
        age_to_values.value as age_to,
        age_group_values.value as age_group,
        {{ declared_levels(checked) }} as levels,
        source.ignored,
        {{ spelled_totals(checked) }} as totals,
        {{ first_fault(checked) }} as fault
    from {{ source('population', 'population') }} as source
    {{ join_parsed_values('population', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed') }}
