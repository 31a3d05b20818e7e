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
