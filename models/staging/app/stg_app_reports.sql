{%- set checked = {
    'user_id': 'needed_id', 'reported_at': 'timestamp', 'healthy': 'boolean', 'fatigue': 'choice',
    'loss_of_smell': 'boolean', 'persistent_cough': 'boolean', 'skipped_meals': 'boolean',
    'fever': 'boolean', 'chills_or_shivers': 'boolean', 'shortness_of_breath': 'boolean',
    'hoarse_voice': 'boolean', 'chest_pain': 'boolean', 'abdominal_pain': 'boolean',
    'diarrhoea': 'boolean', 'headache': 'boolean', 'delirium': 'boolean',
    'eye_soreness': 'boolean', 'dizzy_light_headed': 'boolean', 'sore_throat': 'boolean',
    'unusual_muscle_pains': 'boolean', 'red_welts_on_face_or_lips': 'boolean',
    'blisters_on_feet': 'boolean',
} -%}

-- A view, because this input can be very large and only one model reads it.
{{ config(materialized='view') }}

with typed as (
    select
        {{ row_origin() }},
        {{ identifier('source.user_id') }} as user_id,
        reported_at_values.value as reported_at,
        {{ time_of_day('source.reported_at') }} as reported_at_time,
        healthy_values.value as healthy,
        fatigue_values.value as fatigue,
        loss_of_smell_values.value as loss_of_smell,
        persistent_cough_values.value as persistent_cough,
        skipped_meals_values.value as skipped_meals,
        fever_values.value as fever,
        chills_or_shivers_values.value as chills_or_shivers,
        shortness_of_breath_values.value as shortness_of_breath,
        hoarse_voice_values.value as hoarse_voice,
        chest_pain_values.value as chest_pain,
        abdominal_pain_values.value as abdominal_pain,
        diarrhoea_values.value as diarrhoea,
        headache_values.value as headache,
        delirium_values.value as delirium,
        eye_soreness_values.value as eye_soreness,
        dizzy_light_headed_values.value as dizzy_light_headed,
        sore_throat_values.value as sore_throat,
        unusual_muscle_pains_values.value as unusual_muscle_pains,
        red_welts_on_face_or_lips_values.value as red_welts_on_face_or_lips,
        blisters_on_feet_values.value as blisters_on_feet,
        source.fatigue is not null as has_fatigue,
        source.loss_of_smell is not null as has_loss_of_smell,
        source.persistent_cough is not null as has_persistent_cough,
        source.skipped_meals is not null as has_skipped_meals,
        source.fever is not null as has_fever,
        source.chills_or_shivers is not null as has_chills_or_shivers,
        source.shortness_of_breath is not null as has_shortness_of_breath,
        source.hoarse_voice is not null as has_hoarse_voice,
        source.chest_pain is not null as has_chest_pain,
        source.abdominal_pain is not null as has_abdominal_pain,
        source.diarrhoea is not null as has_diarrhoea,
        source.headache is not null as has_headache,
        source.delirium is not null as has_delirium,
        source.eye_soreness is not null as has_eye_soreness,
        source.dizzy_light_headed is not null as has_dizzy_light_headed,
        source.sore_throat is not null as has_sore_throat,
        source.unusual_muscle_pains is not null as has_unusual_muscle_pains,
        source.red_welts_on_face_or_lips is not null as has_red_welts_on_face_or_lips,
        source.blisters_on_feet is not null as has_blisters_on_feet,
        {{ first_fault(checked) }} as fault
    from {{ source('app', 'app_reports') }} as source
    {{ join_parsed_values('app_reports', checked) }}
    where source.row_number is not null
)

{{ with_fault('typed', dated_by='reported_at') }}
