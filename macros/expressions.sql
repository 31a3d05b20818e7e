{# Names match whatever their case, accents, punctuation or ampersands. #}
{% macro match_key(text) -%}
    regexp_replace(
        replace(lower(strip_accents({{ text }})), '&', 'and'), '[^\pL\pN]', '', 'g'
    )
{%- endmacro %}


{# The first and last ages of a group such as 17-24. The last of 70+ is null. #}
{% macro age_from(age_group) -%}
    try_cast(regexp_extract({{ age_group }}, '^\d+') as integer)
{%- endmacro %}


{% macro age_to(age_group) -%}
    try_cast(regexp_extract({{ age_group }}, '\d+$') as integer)
{%- endmacro %}


{% macro age_label(first, last) -%}
    ({{ first }} || coalesce('-' || {{ last }}, '+'))
{%- endmacro %}


{# Wilson's 95% limit: `side` is -1 for the lower and 1 for the upper. Null with no trials. #}
{% macro wilson(successes, trials, side) -%}
    {%- set z = 1.959963984540054 -%}
    case
        when {{ trials }} = 0 then null
        when {{ successes }} = {{ 0 if side < 0 else trials }} then {{ 0 if side < 0 else 1 }}
        else (
            {{ successes }} + {{ z * z / 2 }}e0 + {{ side * z }}e0 * sqrt(
                {{ successes }} * (1 - {{ successes }} / {{ trials }}) + {{ z * z / 4 }}e0
            )
        ) / ({{ trials }} + {{ z * z }}e0)
    end
{%- endmacro %}


{# An aggregate: the first few distinct values, for a message. #}
{% macro some_of(value) -%}
    array_to_string(list_sort(list(distinct {{ value }}))[:12], ', ')
    || if(count(distinct {{ value }}) > 12, ' and more', '')
{%- endmacro %}


{# The middle day of a span, or the earlier of two. #}
{% macro middle_day(first_day, n_days) -%}
    ({{ first_day }} + cast((coalesce({{ n_days }}, 1) - 1) // 2 as integer))
{%- endmacro %}


{# Age groups with a row for each of their years, because a join on equality is the quicker. #}
{% macro each_age(age_groups) -%}
    select *, unnest(range(age_from, coalesce(age_to, 120) + 1)) as age from {{ age_groups }}
{%- endmacro %}


{# Whether an edge of an age group falls inside a band. An end at 99 or more counts as open. #}
{% macro splits_band(group, band) -%}
    (
        (
            {{ group }}.age_from > {{ band }}.age_from
            and {{ group }}.age_from <= coalesce({{ band }}.age_to, 200)
        )
        or (
            {{ group }}.age_to >= {{ band }}.age_from
            and {{ group }}.age_to < least({{ band }}.age_to, 99)
        )
    )
{%- endmacro %}


{#
    A table's rows under their own levels and under `all`, for each factor: group by the factors to
    get every margin. Unlike a cube, it gives no row twice where a factor is `all` already.
#}
{% macro with_margins(relation, factors) -%}
    {%- if factors -%}
        (
            select * replace (unnest(list_distinct([{{ factors[0] }}, 'all'])) as {{ factors[0] }})
            from {{ with_margins(relation, factors[1:]) }}
        )
    {%- else -%}
        {{ relation }}
    {%- endif -%}
{%- endmacro %}


{# Counted positives, under the assay's rule for equivocal results. #}
{% macro counted_positives(counts, assays) -%}
    ({{ counts }}.n_positive + if({{ assays }}.equivocal_is_positive, coalesce({{ counts }}.n_equivocal, 0), 0))
{%- endmacro %}


{% macro prevalence_columns() -%}
    n_tested,
    n_positive,
    n_positive / n_tested as observed,
    observed_lower,
    observed_upper,
    estimate,
    lower,
    upper,
    note
{%- endmacro %}


{% macro risk_factors() %}
    {{ return([
        'sex', 'work_location', 'patient_facing', 'resident_facing', 'ethnicity', 'household_size',
        'n_children', 'contact_hospital', 'contact_carehome',
    ]) }}
{% endmacro %}


{# The newest swabs have no later visit yet, at which symptoms might still be reported. #}
{% macro symptoms_are_provisional(date) -%}
    {{ date }} > max({{ date }}) over () - 14
{%- endmacro %}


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
    select
        days.date,
        {%- for key in keys %}
        series.{{ key }},
        {%- endfor %}
        {%- for measure in measures %}
        cast(coalesce(sum(sum(daily.{{ measure }})) over trailing_days, 0) as bigint) as {{ measure }},
        {%- endfor %}
    from {{ ref('int_app_calendar') }} as days
    cross join (select distinct {{ keys | join(', ') }} from {{ relation }}) as series
    left join {{ relation }} as daily
        on days.date = daily.date
        {%- for key in keys %} and series.{{ key }} = daily.{{ key }}{% endfor %}
    group by days.date, days.window_days, series.{{ keys | join(', series.') }}
    window trailing_days as (
        partition by series.{{ keys | join(', series.') }} order by days.date
        rows days.window_days - 1 preceding
    )
{%- endmacro %}
