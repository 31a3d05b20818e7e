{%- set checked = {'local_authority': 'place', 'neighbour': 'place'} -%}

with typed as (
    select
        {{ row_origin() }},
        local_authority_values.value as local_authority,
        local_authority_values.value_key as local_authority_key,
        neighbour_values.value as neighbour,
        neighbour_values.value_key as neighbour_key,
        {{ first_fault(checked) }} as fault
    from {{ source('population', 'area_neighbours') }} as source
    {{ join_parsed_values('area_neighbours', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed') }}
