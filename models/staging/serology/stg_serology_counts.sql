{%- set checked = with_declared({
    'start_date': 'date', 'end_date': 'date', 'n_positive': 'integer', 'n_equivocal': 'integer',
    'n_negative': 'integer', 'collection': 'word', 'assay': 'word', 'region': 'place',
    'nhs_region': 'place', 'age_group': 'age_group', 'sex': 'word', 'ethnicity': 'word',
    'local_authority': 'place', 'n_tested': 'integer',
}) -%}

with typed as (
    select
        {{ row_origin() }},
        start_date_values.value as start_date,
        end_date_values.value as end_date,
        n_positive_values.value as n_positive,
        n_equivocal_values.value as n_equivocal,
        n_tested_values.value as n_tested,
        coalesce(
            n_negative_values.value,
            n_tested_values.value - n_positive_values.value - coalesce(n_equivocal_values.value, 0)
        ) as n_negative,
        collection_values.value as collection,
        assay_values.value as assay,
        region_values.value as region,
        region_values.value_key as region_key,
        nhs_region_values.value as nhs_region,
        nhs_region_values.value_key as nhs_region_key,
        local_authority_values.value as local_authority,
        local_authority_values.value_key as local_authority_key,
        age_group_values.value as age_group,
        sex_values.value as sex,
        ethnicity_values.value as ethnicity,
        {{ declared_levels(checked) }} as levels,
        source.ignored,
        {{ spelled_totals(checked) }} as totals,
        {{ first_fault(checked) }} as fault
    from {{ source('serology', 'serology_counts') }} as source
    {{ join_parsed_values('serology_counts', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed', dated_by='end_date') }}
