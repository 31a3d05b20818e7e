{%- set checked = with_declared({
    'sample_date': 'date', 'period': 'place', 'result': 'choice', 'value': 'reading', 'age': 'age',
    'collection': 'word', 'assay': 'word', 'region': 'place', 'nhs_region': 'place',
    'age_group': 'age_group', 'sex': 'word', 'ethnicity': 'word', 'survey_weight': 'number',
    'local_authority': 'place',
}) -%}

with typed as (
    select
        {{ row_origin() }},
        {{ identifier('source.sample_id') }} as sample_id,
        sample_date_values.value as sample_date,
        period_values.value as period,
        period_values.value_key as period_key,
        replace(result_values.value, 'pending', 'void') as result,
        value_values.value as value,
        age_values.value as age,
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
        survey_weight_values.value as survey_weight,
        {{ identifier('source.survey_cluster') }} as survey_cluster,
        {{ identifier('source.survey_stratum') }} as survey_stratum,
        {{ declared_levels(checked) }} as levels,
        {{ first_fault(checked) }} as fault
    from {{ source('serology', 'serology_samples') }} as source
    {{ join_parsed_values('serology_samples', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed', dated_by='sample_date') }}
