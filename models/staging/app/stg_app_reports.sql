-- A view, because this input can be very large and only one model reads it.
{{ config(materialized='view') }}

{{ stage_input('app_reports', flag_present=['fatigue'] + app_symptoms()) }}
