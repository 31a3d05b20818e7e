{{ config(materialized='view') }}

select
    visit_date as date,
    region,
    age,
    age_group,
    cluster,
    sampling_unit,
    is_positive,
    household_id is not null as has_household,
    nullif(sex, 'all') as sex,
    work_location,
    ethnicity,
    contact_hospital,
    contact_carehome,
    {%- for answer in ['patient_facing', 'resident_facing', 'lives_with_17_24'] %}
    case {{ answer }} when true then 'yes' when false then 'no' end as {{ answer }},
    {%- endfor %}
    if(household_size >= 5, '5+', cast(household_size as varchar)) as household_size,
    if(n_children >= 3, '3+', cast(n_children as varchar)) as n_children,
    -- Negative, positive without symptoms, or positive with them.
    cast(is_positive as integer) * (1 + cast(symptoms_around as integer)) as category
from {{ ref('int_visits') }}
