{%- set checked = {
    'factor': 'place', 'level': 'level', 'share': 'number', 'date': 'date', 'region': 'place',
    'age_group': 'age_group', 'sex': 'word',
} -%}

with typed as (
    select
        {{ row_origin() }},
        factor_values.value as factor,
        factor_values.value_key as factor_key,
        level_values.value as level,
        share_values.value as share,
        date_values.value as date,
        region_values.value as region,
        region_values.value_key as region_key,
        age_group_values.value as age_group,
        sex_values.value as sex,
        {{ first_fault(checked) }} as fault
    from {{ source('population', 'population_shares') }} as source
    {{ join_parsed_values('population_shares', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed', dated_by='date') }}
