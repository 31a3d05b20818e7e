{{ config(materialized='view') }}

{%- set splits = [
    ('work_location', 35), ('patient_facing', 35), ('resident_facing', 35),
    ('contact_hospital', 35), ('ethnicity', 35), ('ethnicity_white_other', 35),
    ('household_size', 35), ('n_children', 35), ('lives_with_17_24', 35), ('lives_with_17_24', 25),
] %}

with visits as not materialized (
    select
        levels.*,
        design.age_starts[1] as first_age,
        case starts_with(levels.ethnicity, 'white')
            when true then 'white'
            when false then 'other'
        end as ethnicity_white_other
    from {{ ref('int_visit_levels') }} as levels
    cross join {{ ref('int_swab_design') }} as design
)

{% for factor, split in splits %}
select
    '{{ factor }}' as factor,
    if(age < {{ split }}, first_age || '-{{ split - 1 }}', '{{ split }}+') as ages,
    {{ factor }} as level,
    date,
    region,
    sampling_unit as cluster,
    is_positive as has_outcome
from visits
where {{ factor }} is not null and age is not null
{% if not loop.last %}union all{% endif %}
{% endfor %}
