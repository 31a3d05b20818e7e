{%- set checked = with_declared({
    'age': 'age', 'date_of_birth': 'date', 'age_group': 'age_group', 'sex': 'word',
    'region': 'place', 'local_authority': 'place', 'result': 'choice', 'ct_n': 'number',
    'ct_s': 'number', 'survey_weight': 'number', 'result_date': 'date',
    'ct_orf1ab': 'number', 'symptoms': 'boolean', 'work_location': 'choice',
    'patient_facing': 'boolean', 'resident_facing': 'boolean', 'ethnicity': 'word',
    'household_size': 'integer', 'n_children': 'integer', 'contact_hospital': 'choice',
    'contact_carehome': 'choice', 'pathogen': 'place', 'variant': 'place',
}) -%}
{#- It is checked last, since a row of a person's details alone has no date. #}
{%- set _ = checked.update({'visit_date': 'date'}) -%}

{{ config(materialized='incremental', pre_hook='{{ forget_changed_files() }}') }}

with typed as (
    select
        {{ lasting_load_id('source') }} as load_id,
        source.file_number,
        source.file,
        source.row_number,
        trim(concat(source.visit_date, source.ct_n, source.ct_s, source.ct_orf1ab)) = ''
        and trim(source.result) = '' and trim(source.participant_id) != '' as is_enrolment,
        {{ first_fault(checked) }} as first_fault,
        coalesce(source.excluded_reason, if(
            is_enrolment and first_fault['column_name'] = 'visit_date',
            'details with no visit',
            null
        )) as excluded_reason,
        {{ identifier('source.visit_id') }} as visit_id,
        {{ identifier('source.participant_id') }} as participant_id,
        {{ identifier('source.household_id') }} as household_id,
        visit_date_values.value as visit_date,
        result_date_values.value as result_date,
        pathogen_values.value as pathogen,
        pathogen_values.value_key as pathogen_key,
        variant_values.value as variant,
        age_values.value as age,
        date_of_birth_values.value as date_of_birth,
        age_group_values.value as age_group,
        sex_values.value as sex,
        region_values.value as region,
        region_values.value_key as region_key,
        local_authority_values.value as local_authority,
        local_authority_values.value_key as local_authority_key,
        replace(result_values.value, 'equivocal', 'void') as result,
        ct_n_values.value as ct_n,
        ct_s_values.value as ct_s,
        ct_orf1ab_values.value as ct_orf1ab,
        symptoms_values.value as symptoms,
        work_location_values.value as work_location,
        patient_facing_values.value as patient_facing,
        resident_facing_values.value as resident_facing,
        ethnicity_values.value as ethnicity,
        household_size_values.value as household_size,
        n_children_values.value as n_children,
        contact_hospital_values.value as contact_hospital,
        contact_carehome_values.value as contact_carehome,
        {{ identifier('source.period') }} as period,
        survey_weight_values.value as survey_weight,
        {{ identifier('source.survey_cluster') }} as survey_cluster,
        {{ identifier('source.survey_stratum') }} as survey_stratum,
        source.result is not null as has_result,
        {{ declared_levels(checked) }} as levels,
        first_fault as fault
    from {{ source('swabs', 'visits') }} as source
    {{ join_parsed_values('visits', checked) }}
    where source.row_number is not null and {{ is_new_file('source') }}
)

{{ with_fault(
    '(select * exclude (is_enrolment, first_fault) from typed)',
    dated_by='greatest(visit_date, result_date)'
) }}
