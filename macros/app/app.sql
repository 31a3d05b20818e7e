{# The columns of app_reports that answer yes or no for a symptom. #}
{% macro app_symptoms() %}
    {{ return([
        'loss_of_smell', 'persistent_cough', 'skipped_meals', 'fever',
        'chills_or_shivers', 'shortness_of_breath', 'hoarse_voice', 'chest_pain',
        'abdominal_pain', 'diarrhoea', 'headache', 'delirium',
        'eye_soreness', 'dizzy_light_headed', 'sore_throat', 'unusual_muscle_pains',
        'red_welts_on_face_or_lips', 'blisters_on_feet',
    ]) }}
{% endmacro %}


{#
    Each measure summed over the trailing window, for every day of the app's span and every
    combination of the keys that occurs in the relation.
#}
{% macro over_trailing_window(relation, keys, measures) -%}
    with running as (
        select
            days.date,
            days.window_days,
            {%- for measure in measures %}
            sum(coalesce(sum(daily.{{ measure }}), 0)) over so_far as {{ measure }},
            {%- endfor %}
            series.{{ keys | join(', series.') }}
        from {{ ref('int_app_calendar') }} as days
        cross join (select distinct {{ keys | join(', ') }} from {{ relation }}) as series
        left join {{ relation }} as daily
            on days.date = daily.date
            {%- for key in keys %} and series.{{ key }} = daily.{{ key }}{% endfor %}
        group by days.date, days.window_days, series.{{ keys | join(', series.') }}
        window so_far as (partition by series.{{ keys | join(', series.') }} order by days.date)
    )

    select
        date,
        {%- for measure in measures %}
        cast({{ measure }} - lag({{ measure }}, window_days, 0) over in_turn as bigint) as {{ measure }},
        {%- endfor %}
        {{ keys | join(', ') }}
    from running
    window in_turn as (partition by {{ keys | join(', ') }} order by date)
{%- endmacro %}
