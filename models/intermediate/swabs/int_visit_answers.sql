{%- set contacts = ['contact_hospital', 'contact_carehome'] -%}
{%- set answers = [
    'household_id', 'district', 'work_location', 'patient_facing', 'resident_facing', 'ethnicity',
    'household_size', 'n_children',
] + contacts -%}
{%- set counted = ['counted_size', 'counted_children', 'lives_with_17_24'] -%}

{{ config(materialized='view') }}

with visits as not materialized (
    select * from {{ ref('int_visit_rows') }}
    where took_place
),

first_asked as (
    select
        min(visit_date) filter (contact_hospital is not null) as contact_hospital_from,
        min(visit_date) filter (contact_carehome is not null) as contact_carehome_from
    from visits
),

-- A status that the population gains over time, such as vaccination, is never carried back.
dated as ( -- noqa: ST03
    select coalesce(list(position), []) as positions
    from {{ ref('int_factor_levels') }}
    where is_dated
),

-- Joined before the window, and carried with household_id. After it, a large join would spill.
placed as (
    select
        visits.*,
        households.household_size as counted_size,
        households.n_children as counted_children,
        households.lives_with_17_24
    from visits
    left join {{ ref('int_households') }} as households
        on
            visits.household_id = households.household_id
            and visits.participant_id = households.participant_id
),

carried as (
    select
        visit_id,
        participant_id,
        visit_date,
        age,
        age_group,
        sex,
        region,
        result,
        results,
        variant,
        ct_n,
        ct_s,
        ct_orf1ab,
        symptoms,
        status,
        period,
        result_date,
        survey_weight,
        survey_cluster,
        survey_stratum,
        -- A visit with no participant is a person of its own.
        if(participant_id is null, hash(file_number, row_number), hash(participant_id)) as person,
        {%- for answer in answers %}
        {{ answer }} is null as {{ answer }}_imputed,
        {%- endfor %}
        {%- for answer in answers + counted %}
        coalesce(
            last_value({{ answer }} ignore nulls) over so_far,
            first_value({{ answer }} ignore nulls) over whole
        ) as {{ answer }},
        {%- endfor %}
        {{ carried_levels('(select dated.positions from dated)') }} as levels,
        greatest(symptoms, lag(symptoms) over in_turn, lead(symptoms) over in_turn)
            as symptoms_around
    from placed
    window
        in_turn as (partition by person, pathogen_key order by visit_date, visit_id),
        so_far as (in_turn rows between unbounded preceding and current row),
        whole as (in_turn rows between unbounded preceding and unbounded following)
),

asked as (
    select
        carried.* replace (
            {%- for answer in contacts %}
            if(carried.visit_date >= first_asked.{{ answer }}_from, carried.{{ answer }}, null)
                as {{ answer }},
            {%- endfor %}
        )
    from carried
    cross join first_asked
)

select
    * replace (
        {%- for answer in answers %}
        {{ answer }}_imputed and {{ answer }} is not null as {{ answer }}_imputed,
        {%- endfor %}
    )
from asked
